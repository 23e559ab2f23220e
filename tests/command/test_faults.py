"""When the system fails, a run ends with a true message and status, or carries on correctly.

Either way an existing -o file is whole, and no temporary file stays.
"""

import errno
import fcntl
import gzip
import itertools
import os
import random
import signal
import stat
import struct
import subprocess
import time
import zlib
from pathlib import Path

import workloads
from harness import FAULTY, TPJOIN, CommandTest, by_variant, release_only

OLD = "an earlier result\n"
JOIN = ("-k", "k", "a.csv", "b.csv")


class FaultTest(CommandTest):
    def prepare(self, rows):
        """Writes the inputs, an earlier out.csv, and the result that JOIN should give."""
        for seed, name in enumerate(("a.csv", "b.csv")):
            self.write(name, workloads.many_keys(seed, rows))
        self.write("out.csv", OLD)
        self.expected = self.ok(*JOIN)
        self.files = set(os.listdir(self.dir))

    def assert_tidy(self, output=OLD):
        self.assertEqual(set(os.listdir(self.dir)), self.files)
        self.assertEqual(os.listdir(self.tmp), [])
        self.assert_whole(self.read("out.csv"), output)

    def assert_whole(self, got, expected):
        self.assertTrue(got == expected, f"{len(got)} bytes for {len(expected)}: {got[:200]}")


class SystemFaults(FaultTest):
    def setUp(self):
        super().setUp()
        self.prepare(6_000)

    def test_a_full_standard_output(self):
        example = ("-k", "Loc", *self.write_example())
        for args in (example, ("--explain", *example), ("--help",), ("--version",)):
            with self.subTest(args), open("/dev/full", "wb") as full:
                self.fails(*args, stdout=full, saying="No space left")

    def test_pipes_that_another_process_has_made_non_blocking(self):
        (their_input, feed), (drain, their_output) = os.pipe(), os.pipe()
        fcntl.fcntl(drain, fcntl.F_SETPIPE_SZ, 4096)
        for end in (their_input, their_output):
            os.set_blocking(end, False)
        args = ("-k", "k", "--r-name=a", "-", "b.csv")
        process = self.start(*args, stdin=their_input, stdout=their_output)
        os.close(their_input)
        os.close(their_output)
        with open(feed, "w", encoding="utf-8") as pipe:
            pipe.write(self.read("a.csv"))
        with open(drain, "rb", buffering=0) as pipe:
            output = b"".join(iter(lambda: pipe.read(16), b""))
        self.assertEqual(self.finish(process), (0, b"", ""))
        self.assert_whole(output.decode(), self.expected)

    def test_a_closed_standard_output(self):
        self.fails("-c", '"$0" "$@" >&-', TPJOIN, "-S", "64K", *JOIN, program="sh", saying=[])

    def test_a_closed_standard_error_does_not_get_into_the_result(self):
        self.write("b.csv", self.read("b.csv") + "warned about,0,5,5,1\n")
        self.ok("-c", '"$0" "$@" 2>&-', TPJOIN, "-o", "out.csv", *JOIN, program="sh")
        self.assert_tidy(self.expected)

    def test_a_full_device_as_a_file(self):
        self.fails("-o", "/dev/full", *JOIN, saying=["/dev/full", "No space left"])
        self.fails("--rejects=/dev/full", "-o", "out.csv", *JOIN, saying="No space left")
        self.assert_tidy()

    def test_a_size_limit_on_the_output(self):
        self.fails("-o", "out.csv", *JOIN, ulimit="-f 16", saying=["out.csv", "too large"])
        self.fails("-o", "new.csv.gz", *JOIN, ulimit="-f 16", saying=["new.csv.gz", "too large"])
        self.assert_tidy()

    def test_a_size_limit_on_the_spill(self):
        self.fails("-S", "64K", *JOIN, ulimit="-f 16", saying=[str(self.tmp), "too large"])
        self.assert_tidy()

    def test_a_size_limit_on_the_rejects(self):
        self.write("a.csv", workloads.HEADER + "x,1,2,3,1\n" + "x,1,2,3,much\n" * 2_000)
        self.fails("--rejects=out.csv", *JOIN, ulimit="-f 16", saying=["out.csv", "too large"])
        self.assert_tidy()

    def test_a_missing_temporary_folder(self):
        self.fails("-S", "64K", "-T", "nowhere", *JOIN, saying=["nowhere", "-T"])
        self.fails("-S", "64K", *JOIN, env={"TMPDIR": "nowhere"}, saying=["nowhere", "-T"])
        output = self.ok("-S", "64K", "-T", self.tmp, *JOIN, env={"TMPDIR": "nowhere"})
        self.assert_whole(output, self.expected)

    def test_files_that_cannot_be_opened(self):
        self.fails("-k", "k", "a.csv", "gone.csv", saying=["gone.csv", "No such file"])
        self.fails("-o", "nowhere/out.csv", *JOIN, saying=["nowhere", "No such file"])
        self.fails("-o", ".", *JOIN, saying="directory")

    def test_a_closed_pipe_is_quiet(self):
        for ignored in (False, True):  # Python ignores SIGPIPE, and can pass that on.
            process = self.start("-S", "64K", *JOIN, restore_signals=not ignored)
            process.stdout.read(10)
            process.stdout.close()
            result = self.finish(process)
            self.assertEqual(result.err, "")
            self.assertIn(result.status, (1, -signal.SIGPIPE))
            self.assert_tidy()

    def test_signals_while_spilling(self):
        rows = workloads.one_key(1, 10_000, padding=400).encode()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL):
            args = ("-k", "k", "-S", "64K", "-o", "out.csv", "--rejects=bad.csv", "-", "b.csv")
            process = self.start(*args, stdin=subprocess.PIPE, preexec_fn=heed_signals)
            process.stdin.write(rows)  # returns once nearly all of it has been read
            process.send_signal(number)
            self.assertEqual(self.finish(process).status, -number)
            self.assert_tidy()

    def test_few_descriptors(self):
        statuses = set()
        for count in range(by_variant(4, 7), 13):
            self.write("out.csv", OLD)
            result = self.tpjoin("-S", "64K", "-o", "out.csv", *JOIN, ulimit=f"-n {count}")
            statuses.add(result.status)
            if result.status:
                self.assert_message(result.err, "Too many open files")
            self.assert_tidy(OLD if result.status else self.expected)
        self.assertIn(statuses, ({0}, {0, 1}))

    @release_only
    def test_little_address_space(self):
        for mib in (6, 8, 12, 16, 24, 32, 48, 64, 100, 200):
            for options in ([], ["--parallel=8"], ["-S", "1G"]):
                self.write("out.csv", OLD)
                result = self.tpjoin(*options, "-o", "out.csv", *JOIN, ulimit=f"-v {mib * 1024}")
                self.assertIn(result.status, (0, 1) if options or mib < 64 else (0,), result.err)
                if result.status:
                    self.assert_message(result.err, "memory")
                self.assert_tidy(OLD if result.status else self.expected)

    def test_damaged_gzip_is_never_a_short_relation(self):
        packed = gzip.compress(self.read("a.csv").encode())
        cuts = [packed[:size] for size in (3, 11, len(packed) // 2, -8, -1)]
        flips = [
            packed[:at] + bytes([packed[at] ^ 0x55]) + packed[at + 1:]
            for at in (len(packed) // 2, -6, -2)
        ]
        for content in cuts + flips + [packed + b"more", packed + packed[:20]]:
            self.write("a.csv", content)
            for options in ([], ["--rejects=/dev/null"]):
                result = self.tpjoin(*options, "-o", "out.csv", *JOIN)
                self.assertEqual(result.status, 1)
                self.assert_message(result.err, ["a.csv", "gzip"])
                self.assert_tidy()

    def test_bgzf_cut_between_blocks_is_never_a_short_relation(self):
        lines = self.read("a.csv").encode().splitlines(keepends=True)
        blocks = [bgzf_block(b"".join(lines[at:at + 500])) for at in range(0, len(lines), 500)]
        marker = bgzf_block(b"")
        args = ("--rejects=/dev/null", "-o", "out.csv", "-k", "k", "--r-name=a")
        self.write("a.csv", b"".join(blocks[:2]))
        self.fails(*args, "a.csv", "b.csv", saying=["a.csv:1001:", "end marker", "complete copy"])
        self.fails(*args, "-", "b.csv", stdin=b"".join(blocks), saying="end marker")
        self.assert_tidy()
        self.ok(*args, "-", "b.csv", stdin=marker.join(blocks) + marker)
        self.assert_tidy(self.expected)

    def test_files_under_a_lease_are_waited_for(self):
        self.write("zones/Home", Path("/usr/share/zoneinfo/UTC").read_bytes())
        self.write("days.csv", "ts,te\n2020-03-15,2020-03-16\n")
        args = ("--project=", "--tz=Home", "-o", "out.csv", "days.csv")
        told = []
        previous = signal.signal(signal.SIGIO, lambda *_: told.append(True))
        self.addCleanup(signal.signal, signal.SIGIO, previous)
        for name in ("days.csv", "zones/Home", "out.csv"):
            self.write("out.csv", OLD)
            told.clear()
            with self.subTest(name), open(self.dir / name, "r+b") as held:
                fcntl.fcntl(held, fcntl.F_SETLEASE, fcntl.F_WRLCK)
                process = self.start(*args, env={"TZDIR": "zones"})
                while not told and process.poll() is None:
                    time.sleep(0.01)
                held.close()
                self.assertEqual(self.finish(process), (0, b"", ""))
                self.assertTrue(told, "the holder was not asked to let go")
                self.assertIn("2020-03-15T00:00:00Z", self.read("out.csv"))

    def test_a_descriptor_is_appended_to_under_any_name(self):
        for name in ("/dev/stdout", "/proc/thread-self/fd/1", "/proc/$$/fd/1"):
            for options, written in (
                (f"-o {name}", self.expected),
                (f"--rejects={name} -o /dev/null", "file,line,reason,row\n"),
            ):
                script = f'exec >out.csv; echo keep; "$0" {options} "$@" && echo end'
                self.ok("-c", script, TPJOIN, *JOIN, program="sh")
                self.assert_tidy(f"keep\n{written}end\n")

    def feed(self, script):
        """Runs a shell beside the program, until the test ends."""
        helper = self.enterContext(subprocess.Popen(["sh", "-c", script], cwd=self.dir))
        self.addCleanup(helper.kill)
        return helper

    def test_fifos_as_inputs(self):
        for name in ("left", "right"):
            os.mkfifo(self.dir / name)
        self.feed("exec gzip < a.csv > left")
        self.feed("exec cat b.csv > right")
        output = self.ok("-k", "k", "--r-name=a", "--s-name=b", "left", "right")
        self.assert_whole(output, self.expected)

    def test_output_onto_an_input(self):
        self.ok("-S", "64K", "-o", "a.csv", *JOIN)
        self.assert_whole(self.read("a.csv"), self.expected)

    def test_output_onto_a_device(self):
        self.assertEqual(self.ok("-o", "/dev/null", *JOIN), "")
        self.assertTrue(stat.S_ISCHR(os.stat("/dev/null").st_mode))

    def test_output_onto_a_fifo(self):
        os.mkfifo(self.dir / "fifo")
        reader = self.feed("exec cat fifo > out.csv")
        self.ok("-o", "fifo", *JOIN)
        self.assertTrue((self.dir / "fifo").is_fifo())
        reader.wait()
        self.assert_whole(self.read("out.csv"), self.expected)

    def test_output_through_symbolic_links(self):
        (self.dir / "links").mkdir()
        for target in ("out.csv", "new.csv"):
            link = self.dir / "links" / target
            link.symlink_to(f"../{target}")
            self.ok("-o", link, *JOIN)
            self.assertTrue(link.is_symlink())
            self.assert_whole(self.read(target), self.expected)

    def test_output_keeps_its_mode_and_a_new_file_obeys_the_umask(self):
        (self.dir / "out.csv").chmod(0o604)
        for name, mode in (("out.csv", 0o604), ("new.csv", 0o640)):
            self.ok("-o", name, *JOIN, umask=0o027)
            self.assertEqual(stat.S_IMODE((self.dir / name).stat().st_mode), mode)

    def test_a_bad_row_leaves_the_output_alone(self):
        self.write("b.csv", self.read("b.csv") + "x,1,2\n")
        self.fails("-S", "64K", "-o", "out.csv", *JOIN, saying="b.csv:")
        self.assert_tidy()


def bgzf_block(data):
    packed = zlib.compress(data, wbits=-15)
    header = struct.pack("<4BIBBH2sHH", 31, 139, 8, 4, 0, 0, 255, 6, b"BC", 2, len(packed) + 25)
    return header + packed + struct.pack("<II", zlib.crc32(data), len(data))


def heed_signals():
    """A suite started in the background or under nohup inherits these as ignored."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


class InjectedFaults(FaultTest):
    """Runs tpjoin-faulty, which tests/faults/inject.c describes."""

    SIZES = ("MAX_RUN_ROWS=10,MAX_FAN_IN=3,FENCE_STRIDE=10,MAX_TASK_ROWS=10,SLICE_ROWS=10,"
             "SLICE_YIELD=0,READ_TO_SCAN=1000,BATCH_RECORDS=16,"
             "ONE_THREAD_BYTES=0,ONE_THREAD_ROWS=0")
    REASONS = {
        "alloc": "memory",
        "read": "Input/output error",
        "write": "No space left",
        "sync": "Input/output error",
    }

    def runs(self, kind, args, onwards="", output="out.csv", **env):
        """Yields the result with the fault at call 1, 2, ..., until a run has too few calls."""
        mark = self.tmp / "struck"
        for call in itertools.count(1):
            self.write("out.csv", OLD)
            self.fault = f"{kind}:{call}{onwards}"
            env.update(TPJOIN_FAULT=self.fault, TPJOIN_FAULT_MARK=str(mark))
            env.update(TPJOIN_SHRINK=self.SIZES)
            to_file = ("-o", output) if output else ()
            result = self.tpjoin("-S", "64K", *to_file, *args, program=FAULTY, env=env)
            if not mark.exists():
                self.assertEqual(result.status, 0, result.err)
                self.assertGreater(call, 1, "the fault never struck")
                return
            mark.unlink()
            yield result

    def survives(self, *args, kinds=("alloc", "read", "write", "sync"), onwards=""):
        clean = self.tpjoin("-o", "out.csv", *args)
        self.assertEqual(clean.status, 0, clean.err)
        expected = self.read("out.csv")
        self.files = set(os.listdir(self.dir))
        for kind in kinds:
            for result in self.runs(kind, args, onwards):
                with self.subTest(self.fault):
                    if result.status == 0 and kind in ("alloc", "thread"):
                        self.assertEqual(result.err, clean.err)
                    else:
                        self.assertEqual(result.status, 1, result.err)
                        self.assert_message(result.err, self.REASONS.get(kind, "thread"))
                    self.assert_tidy(OLD if result.status else expected)

    def test_every_call_of_a_spilling_join(self):
        self.prepare(by_variant(40, 24))
        self.survives("--parallel=1", "-j", "full", *JOIN)

    def test_every_call_with_threads(self):
        self.prepare(by_variant(40, 12))
        self.survives(f"--parallel={by_variant(3, 2)}", *JOIN)

    def test_memory_that_stays_exhausted(self):
        self.prepare(12)
        self.survives("--parallel=2", "--project=k", "a.csv", kinds=["alloc"], onwards="+")

    def test_every_call_with_gzip_a_residual_compound_lineage_and_rejects(self):
        rows = "".join(
            f'x,"{n}",u{n % 3}[0.5] & !(v[0.2] | u{n % 2}[0.5] & w[0.3]),{n},{n + 3},0.3\n'
            for n in range(14)
        )
        text = "k,v,lineage,ts,te,p\n" + rows
        self.write("a.csv", gzip.compress(text.encode("utf-16")))
        self.write("b.csv", text + '"x"y,1,u,0,1,1\n')
        condition = "r.v <= s.v + 1 AND lower(r.k) LIKE 'x%'"
        self.survives("--parallel=1", "-e", condition, "--rejects=bad.csv", *JOIN)

    def test_every_call_of_gzip_output(self):
        self.prepare(12)
        self.SIZES += ",GZIP_BLOCK_SIZE=200,GZIP_BLOCKS=3"
        packed = self.dir / "out.csv.gz"
        for kind in ("alloc", "write"):
            packed.write_bytes(gzip.compress(OLD.encode()))
            for result in self.runs(kind, ("--parallel=2", *JOIN), output=packed.name):
                with self.subTest(self.fault):
                    if result.status or kind == "write":
                        self.assert_message(result.err, self.REASONS[kind])
                    text = gzip.decompress(packed.read_bytes()).decode()
                    self.assert_whole(text, OLD if result.status else self.expected)
                packed.write_bytes(gzip.compress(OLD.encode()))

    def test_every_allocation_of_the_solver(self):
        self.SIZES += ",QUICK_STEPS=0,QUICK_STEPS_A_WIRE=0"
        ring = [f"v{n}[0.5] & v{(n + step) % 12}[0.5]" for n in range(12) for step in (1, 3)]
        self.write("a.csv", "k,lineage,ts,te\n" + "".join(f"x,{pair},0,1\n" for pair in ring))
        self.survives("--parallel=1", "--project=k", "--precision=9", "a.csv", kinds=["alloc"])

    def test_every_call_of_alternatives_in_a_log(self):
        self.write("a.csv", [["k", "clip", "ts", "p"], *(
            [n % 3, f"c:{n // 3}", n // 3, "0.3335"] for n in range(by_variant(24, 12)))])
        args = ("--parallel=1", "--exclusive=clip", "--until-next=k", "a.csv")
        self.survives("--project=", "--precision=9", *args)
        self.write("b.csv", "k,lineage,ts,te\nx,g#1[0.5],0,1\ny,g#2[0.2] | g#3[0.3],1,2\n")
        self.survives("--check", "b.csv", kinds=["alloc"])

    def test_every_allocation_of_products_components_and_bundles(self):
        self.SIZES += (",MANY_LINEAGES=0,LINEAGES_A_CHANGE=0,EASY_REPEATS=0,LARGE_PRODUCT=0,"
                       "LARGE_GATE=0,LARGE_POLL=0")
        lineages = [f"g#{r}[0.2] & s{s}[0.5]" for r in range(2) for s in range(2)]
        lineages += [f"k[0.5] & a{n}[0.5]" for n in range(3)] + ["g#0[0.2] | u[0.5]"]
        self.write("a.csv", [["k", "lineage", "ts", "te"], *(
            ["x", lineages[n % 8], n // 4, 3 + n // 6] for n in range(10))])
        self.write("b.csv", "k,lineage,ts,te\nx,k[0.5],0,9\n")
        for args in ("--project=k", "--project=k --count", "--project=k --at-least=2",
                     "-j anti -k k b.csv"):
            self.survives("--parallel=1", "--precision=9", *args.split(), "a.csv", kinds=["alloc"])

    def test_every_call_of_a_folder(self):
        for name, text in (("0", "k,ts,te\nx,0,2\n"), ("part-1", ""), ("2", "te;k;ts\n3;x;1\n")):
            self.write(f"d/{name}", text)
        self.survives("--parallel=1", "--project=k", "d", kinds=["alloc", "read"])

    @release_only
    def test_every_call_of_a_shuffle(self):
        """A step that fails leaves nothing, and one that does not leaves what the shard needs."""
        table = "k,1,2\n" * 60
        self.write("a.csv", "k,ts,te\n" + "a,1,2\nb,2,3\n" * 30 + f'"\n{table}",1,2\nc,1,2\n')
        self.SIZES += ",SAMPLE_SIZE=256,CHUNK_SIZE=200"
        job = ("--parallel=1", "--shuffle=x", "--shard-by=key", "--project=k", "a.csv")
        how = {"env": {"TPJOIN_SHRINK": self.SIZES}}
        steps = ["plan:2", "map:1", "map:2", "audit"]
        made = {}
        for step in steps:
            self.ok(f"--step={step}", *job, **how)
            made[step] = set(os.listdir(self.dir / "x")).difference(*made.values())
        self.assertEqual(made["audit"], {"audit", "mended-2.r"})
        shard = self.ok("--shard=1/2", *job, **how)
        for step, kind in itertools.product(steps, ("alloc", "read", "write")):
            files = [self.dir / "x" / name for name in made[step]]
            for file in files:
                file.unlink()
            for result in self.runs(kind, (f"--step={step}", *job), output=None):
                with self.subTest(step=step, fault=self.fault):
                    if result.status:
                        self.assert_message(result.err, self.REASONS[kind])
                        self.ok(f"--step={step}", *job, **how)
                    self.assertEqual(self.ok("--shard=1/2", *job, **how), shard)
                for file in files:
                    file.unlink()
        for kind in ("alloc", "read"):
            for result in self.runs(kind, ("--shard=1/2", *job)):
                with self.subTest(self.fault):
                    self.assertEqual(self.read("out.csv"), OLD if result.status else shard)

    def test_every_allocation_of_a_check(self):
        self.write("a.csv", "k,lineage,ts,te\nx,u[0.5],0,1\nx,v[0.2] & u[0.5],1,2\n")
        self.write("b.csv", "k,ts,te\nx,0,1\n")
        self.survives("--check", "a.csv", "b.csv", kinds=["alloc"])

    def test_every_allocation_with_a_zone_a_ranking_and_a_table(self):
        self.write("a.csv", 'k,n,ts,te\n"É""",1,2020-03-29,2020-03-30 12:00\n')
        condition = "r.n <= s.n AND upper(r.k) IN ('É\"', 'B') AND r.n IN (1, '2') IS NOT NULL"
        args = ("--tz=Europe/Zurich", "-f", "table", "-e", condition, "a.csv", "a.csv")
        self.survives("--parallel=1", *args, kinds=["alloc"])

    def test_every_allocation_of_the_other_formats(self):
        self.write("a.csv", 'k,n,ts,te,p\n"É""",=1,1,5,0.5\n"É""",2,3,8,0.25\n')
        for name in ("jsonl", "excel", "svg"):
            args = ("--parallel=2", "-f", name, "-j", "full", "-k", "k", "a.csv", "a.csv")
            self.survives(*args, kinds=["alloc"])

    def test_every_allocation_of_a_chart(self):
        self.write("a.csv", [["k", "ts", "te", "p"], *([k, k, k + 2, 0.5] for k in range(60))])
        for summary in "--merge", "--count", "--total":
            args = ("--parallel=1", "-f", "svg", "--project=k", summary, "a.csv")
            self.survives(*args, kinds=["alloc"])

    def test_every_allocation_of_the_guesses(self):
        long_key = "É" * 300
        self.write("a.csv", f"k day start end\n- - - -\n{long_key} 2024-03-04 09:00 10:00\n")
        self.write("b.csv", f"{long_key.lower()},2024-03-04,09:30,1,4\n")
        self.survives("--parallel=1", "--s-no-header", "--s-start=3", "--s-duration=4", "-e",
                      "trim(r.k) = s.c1 AND fold(r.k) = fold(s.c1)", "a.csv", "b.csv",
                      kinds=["alloc"])

    def test_every_call_of_a_log_that_spills_twice(self):
        self.prepare(by_variant(30, 16))
        shaping = ("--s-start=ts", "--s-until-next=k", "--s-where=p > 0.1 AND te IS NOT NULL",
                   "--r-at=ts", "--s-pad=1,2", "--during=-450,450", "--keep-times")
        self.survives(f"--parallel={by_variant(2, 1)}", *shaping, *JOIN)

    def test_every_call_of_whole_rows_under_a_condition_on_time(self):
        self.prepare(by_variant(24, 12))
        whole = ("-j", "anti", "--whole", "-e", "overlap() >= 0.1 * (r.te - r.ts)")
        self.survives("--parallel=2", *whole, *JOIN)
        self.survives("--parallel=1", "--lineage=none", "--s-always", *whole[:3], *JOIN,
                      kinds=["alloc"])

    def test_every_call_of_the_summaries(self):
        self.write("a.csv", workloads.mostly_certain(1, by_variant(40, 24)))
        for summary in ("--merge=2", "--count --sum=v --at-least=2", "--count --total --every=9"):
            self.survives("--parallel=2", "--project=k", *summary.split(), "a.csv")

    def test_every_allocation_of_summaries_of_shared_variables(self):
        self.write("a.csv", workloads.few_names(1, 14))
        for summary in ("--merge --lineage=none", "--at-least=2", "--merge --at-least=3 --total"):
            args = ("--parallel=1", "--project=k", *summary.split(), "a.csv")
            self.survives(*args, kinds=["alloc"])

    def test_every_allocation_of_local_days_and_of_charts(self):
        self.write("a.csv", "k,ts,te,p\nx,2020-03-28,2020-03-30 12:00,0.5\n")
        args = ("--parallel=1", "--project=k", "--tz=Europe/Zurich", "--output-tz=Asia/Tokyo")
        for summary in ("--total=h --every=1d", "--total=d -fsvg", "--count -fsvg"):
            self.survives(*args, *summary.split(), "a.csv", kinds=["alloc"])

    def test_threads_that_cannot_start(self):
        self.prepare(300)
        for onwards in ("", "+"):
            self.survives("--parallel=4", *JOIN, kinds=["thread"], onwards=onwards)
            log = ("--project=k", "--start=ts", "--until-next=k", "--count", "a.csv")
            self.survives("--parallel=4", *log, kinds=["thread"], onwards=onwards)

    def test_a_fatal_signal_at_every_write(self):
        self.prepare(40)
        for number in (signal.SIGTERM, signal.SIGKILL):
            args = ("--parallel=1", *JOIN)
            for result in self.runs("write", args, TPJOIN_FAULT_SIGNAL=str(int(number))):
                self.assertEqual(result.status, -number, self.fault)
                self.assert_tidy()

    def test_rare_signals_remove_a_hidden_file(self):
        self.prepare(12)
        for number in (signal.SIGPWR, signal.SIGRTMIN, signal.SIGRTMAX):
            env = {"TPJOIN_FAULT_SIGNAL": str(int(number)), "TPJOIN_NO_TMPFILE": "1"}
            for result in self.runs("write", ("--parallel=1", *JOIN), **env):
                self.assertEqual(result.status, -number, self.fault)
                self.assert_tidy()

    def test_short_counts_and_interrupted_calls(self):
        self.prepare(1_500)
        packed = gzip.compress(self.read("a.csv").encode("utf-16"))
        for most in ("1", "7", "4099"):
            how = {"program": FAULTY, "env": {"TPJOIN_STUTTER": most}, "stdin": packed}
            self.ok("-S", "64K", "-o", "out.csv", "-k", "k", "--r-name=a", "-", "b.csv", **how)
            self.assert_tidy(self.expected)


class PowerCuts(FaultTest):
    """A file gives way only to content that is on the disk. The order of the calls shows it."""

    WAYS = ({}, {"TPJOIN_NO_TMPFILE": "1"})

    def setUp(self):
        super().setUp()
        self.prepare(40)

    def calls(self, *args, env, meanwhile=None):
        """Runs the program, and returns its trace with each run of writes as one."""
        trace = self.tmp / "trace"
        how = {"program": FAULTY, "env": {**env, "TPJOIN_TRACE": str(trace)}}
        process = self.start(*args, stdin=subprocess.PIPE, **how)
        if meanwhile:
            meanwhile(process)
        result = self.finish(process)
        self.assertEqual((result.status, result.err), (0, ""))
        calls = " ".join(call for call, _ in itertools.groupby(trace.read_text().split()))
        trace.unlink()
        return calls

    def test_a_replacement_is_synced_after_its_last_write_and_before_its_name(self):
        self.write("out.csv.gz", OLD)
        for env, end in zip(self.WAYS, ("(fsync link )?fsync rename", "fsync rename")):
            for name in ("out.csv", "out.csv.gz"):
                self.assertRegex(self.calls("-o", name, *JOIN, env=env), f"^write {end}$")
            calls = self.calls("--rejects=out.csv", *JOIN, env=env)
            self.assertRegex(calls, f"^write {end} write$")

    def test_a_new_file_and_standard_output_are_not_synced(self):
        self.assertEqual(self.calls(*JOIN, env={}), "write")
        try:
            os.close(os.open(self.dir, os.O_TMPFILE | os.O_WRONLY))
        except OSError:
            self.skipTest("the file system has no O_TMPFILE")
        self.assertEqual(self.calls("-o", "new.csv", *JOIN, env={}), "write link")

    def test_a_file_that_appears_during_the_run(self):
        def appear(process):
            # The output is opened once the first MiB is read, and this is far beyond that.
            process.stdin.write(b"k,ts,te\n" + (b"x" * 1000 + b",0,1\n") * 4_000)
            self.write("new.csv", OLD)

        for env in self.WAYS:
            calls = self.calls("--project=", "-o", "new.csv", "-", env=env, meanwhile=appear)
            self.assertRegex(calls, "fsync rename$")
            self.assertTrue(self.read("new.csv").startswith("lineage,"))
            (self.dir / "new.csv").unlink()

    def test_the_write_back_starts_while_the_result_is_produced(self):
        noise = random.Random(1)
        rows = "".join(f"{noise.randbytes(5_000).hex()},0,1\n" for _ in range(1_000))
        args = ("--project=k", self.write("wide.csv", "k,ts,te\n" + rows))
        self.write("out.csv.gz", OLD)
        for env, name in zip(self.WAYS, ("out.csv", "out.csv.gz")):
            calls = self.calls("-o", name, *args, env=env)
            self.assertRegex(calls, "^(write write-back )+write fsync ")
        self.assertEqual(gzip.decompress((self.dir / name).read_bytes()).decode(), self.ok(*args))

    def sync_fails(self, when, code, way):
        fault = {"TPJOIN_FAULT": f"sync:{when}", "TPJOIN_FAULT_ERRNO": str(code)}
        return {"program": FAULTY, "env": {**way, **fault}}

    def test_a_failed_sync_leaves_the_old_file(self):
        for way, code in itertools.product(self.WAYS, (errno.EIO, errno.ENOSPC, errno.EROFS)):
            for option in ("--output=out.csv", "--rejects=out.csv"):
                saying = ["out.csv: is left as it was", os.strerror(code)]
                self.fails(option, *JOIN, saying=saying, **self.sync_fails("1", code, way))
                self.assert_tidy()

    def test_a_sync_that_is_unsupported_or_interrupted_is_no_failure(self):
        for way in self.WAYS:
            for when, code in ("1+", errno.EINVAL), ("1+", errno.ENOTSUP), ("1", errno.EINTR):
                self.write("out.csv", OLD)
                self.ok("-o", "out.csv", *JOIN, **self.sync_fails(when, code, way))
                self.assert_tidy(self.expected)
