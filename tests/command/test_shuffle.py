"""The steps of a shuffle give the rows, the errors and the warnings of a single run."""

import gzip
import os
import random
import shutil

from cases import seeds, tuning
from harness import CommandTest, by_variant, format_csv, parse_csv
from parts import COMMANDS, random_table, spell, write_parts
from shrink import SIZES_OF_NO_EFFECT

CUT_EARLY = "SAMPLE_SIZE=256"  # a file is not cut within its sample
FALLS_BACK = "falls back to shards that each read the inputs in full"


def rows_of(count, row=lambda n: f"k{n % 50},{n},{n + 70},0.5", header="k,ts,te,p"):
    return [header, *map(row, range(count))]


class ShuffleTest(CommandTest):
    env = {"TPJOIN_SHRINK": CUT_EARLY}

    def lines(self, name, lines, encoding="utf-8"):
        return self.write(name, "".join(line + "\n" for line in lines).encode(encoding))

    def step(self, step, words):
        return self.tpjoin("--shuffle=x", step, *words, env=self.env)

    def pending(self, count, words):
        return self.ok("--shuffle=x", f"--step=plan:{count}", *words, env=self.env).split()

    def shuffle(self, count, words, fresh=True):
        """Runs what is missing, up to a failure. Returns the status, the rows and all messages."""
        if fresh:
            shutil.rmtree(self.dir / "x", ignore_errors=True)
        plan = self.step(f"--step=plan:{count}", words)
        status, rows, err = plan.status, [], plan.err
        for step in [*(f"--step={step}" for step in plan.out.split()),
                     *(f"--shard={i + 1}/{count}" for i in range(count))]:
            if status == 0:
                result = self.step(step, words)
                status, err = result.status, err + result.err
                rows += parse_csv(result.out)[1 if rows else 0:]
        return status, sorted(rows) if status == 0 else [], err

    def as_one_run(self, count, *words, status=0):
        """Returns the messages, which are those of that run too."""
        words = ["-fcsv", *words]
        one = self.tpjoin(*words, env=self.env)
        self.assertEqual(one.status, status, one.err)
        self.assertEqual(self.shuffle(count, words), (status, sorted(parse_csv(one.out)), one.err))
        return one.err

    def falls_back(self, count, *words, saying):
        status, rows, err = self.shuffle(count, words)
        one = self.tpjoin(*words, env=self.env)
        self.assertEqual((status, rows), (0, sorted(parse_csv(one.out))))
        self.assertEqual(err.count(FALLS_BACK), 1, err)
        self.assertIn(saying, err)

    def mended(self):
        return sorted(name for name in os.listdir(self.dir / "x") if name.startswith("mended"))


class AsOneRun(ShuffleTest):
    def test_every_operation_on_files_and_folders(self):
        for seed in seeds(78, 13, 13):
            rng = random.Random(seed)
            names = [f"{seed}/r", f"{seed}/s"]
            for name in names:
                if rng.random() < 0.5:
                    write_parts(self, rng, name, random_table(rng))
                else:
                    self.write(name, spell(rng, random_table(rng), rng.choice(",;")))
            words = COMMANDS[seed % len(COMMANDS)].split()
            options, self.env = tuning(rng, SIZES_OF_NO_EFFECT)
            sizes = self.env.get("TPJOIN_SHRINK")
            self.env["TPJOIN_SHRINK"] = f"{sizes},{CUT_EARLY}" if sizes else CUT_EARLY
            with self.subTest(seed=seed, words=words):
                self.as_one_run(rng.choice(by_variant([1, 2, 5, 13], [2, 5])), *words, *options,
                                "--shard-by=key", "--no-key-warning",
                                *names[:1 if words[0].startswith("--project") else 2])

    def test_a_shard_has_the_bytes_that_it_has_without_a_shuffle(self):
        words = ("-k", "k", self.lines("r.csv", rows_of(300)), "r.csv")
        self.as_one_run(3, *words)
        self.assertEqual(self.step("--shard=2/3", ["-fcsv", *words]).out,
                         self.ok("--shard=2/3", *words))

    def test_times_are_spelled_as_the_whole_input_asks(self):
        lines = rows_of(200, lambda n: f"k{n},2024-01-01,2024-01-03,0.5")
        self.lines("r.csv", [*lines, "k1,2024-01-05 12:30,2024-01-06,0.5"])
        self.as_one_run(4, "--project=k", "--half-open", "r.csv")

    def test_lines_that_are_no_rows_keep_their_numbers(self):
        lines = rows_of(300, lambda n: f"k{n},{n},999,1" if n % 3 else ["# k,ts,te,p", ""][n % 2])
        self.lines("r.csv", [*lines, "(200 rows)"])
        self.as_one_run(7, "--project=k", "r.csv")
        self.lines("r.csv", [*lines, "(199 rows)"])
        self.assertIn("r.csv:302: the count", self.as_one_run(7, "--project=k", "r.csv", status=1))


class Cuts(ShuffleTest):
    def test_line_breaks_in_cells_need_no_mending(self):
        for end, delimiter in (("\n", ","), ("\r\n", "\t"), ("\r", ",")):
            lines = rows_of(300, lambda n: f'"a\nb {n}\nc",k{n},1,2', "note,k,ts,te")
            self.write("r.csv", "\n".join(lines).replace("\n", end).replace(",", delimiter))
            self.as_one_run(9, "--project=k,note", "r.csv")
            self.assertEqual(self.mended(), [])
            sizes = [os.path.getsize(self.dir / "x" / f"map-{i}.r") for i in range(1, 10)]
            self.assertLess(max(sizes) - min(sizes), 600)

    def test_a_cell_that_holds_a_table_is_mended(self):
        table = "\n".join(rows_of(400)[1:])
        for tail in ([], ["k,soon,2,1"]):
            self.lines("r.csv", [*rows_of(60), f'"\n{table}\n",1,2,1', *rows_of(99)[1:], *tail])
            self.as_one_run(8, "--project=k", "r.csv", status=len(tail))
            self.assertGreater(len(self.mended()), 3)

    def test_a_row_longer_than_the_search(self):
        self.env = {"TPJOIN_SHRINK": CUT_EARLY + ",CUT_WINDOW_SIZE=50"}
        self.lines("r.csv", rows_of(40, lambda n: f"{'k' * (5 if n % 9 else 900)}{n},1,2,1"))
        self.as_one_run(11, "--project=k", "r.csv")

    def test_stray_quotes_in_tsv_are_judged_by_the_row_before(self):
        rows = ['"\t1\t2\tditto', 'disk 5"\t1\t2\tx', "# note", '"a\tb"\t1\t2\tx']
        self.lines("r.tsv", rows_of(40, lambda n: f"k{n}\t1\t2\tx", "k\tts\tte\tn") + rows * 60)
        self.as_one_run(17, "--project=k", "--shard-by=key", "r.tsv")

    def test_an_encoding_that_shows_late(self):
        lines = rows_of(300, lambda n: f"{'é' if n > 150 else 'k'}{n},1,2,1")
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
            err = self.as_one_run(6, "--project=k", self.lines("r.csv", lines, encoding))
            self.assertEqual(err.count("Windows-1252"), encoding == "cp1252")
        self.as_one_run(6, "--project=k", "--encoding=latin1", "r.csv")

    def test_an_encoding_that_changes(self):
        plain = "".join(line + "\n" for line in rows_of(100)[1:]).encode()
        utf8, stray = "é€,1,2,1\n".encode(), b"\xe9,1,2,1\n"
        self.write("r.csv", b"k,ts,te,p\n" + plain + utf8 + plain + stray + plain)
        self.assertIn("r.csv:203:", self.as_one_run(6, "--project=k", "r.csv", status=1))
        self.write("r.csv", b"k,ts,te,p\n" + plain + stray * 90 + plain + utf8 + plain)
        self.falls_back(6, "--project=k", "r.csv", saying="r.csv has both UTF-8 and other bytes")


class Messages(ShuffleTest):
    def test_the_first_bad_row_has_its_own_file_and_line(self):
        good = rows_of(200, lambda n: f'"k\n{n}",1,2,1')
        self.lines("d/a.csv", good)
        self.lines("d/b.csv", [*good, "k,1,2,7", *good[1:], "k,x,2,1"])
        err = self.as_one_run(5, "--project=k", "d", status=1)
        self.assertIn("d/b.csv:402: '7'", err)
        self.write("d/b.csv", gzip.compress(format_csv([["k", "ts", "te"]]).encode()))
        self.assertIn("lacks the column", self.as_one_run(5, "--project=k", "d", status=1))

    def test_types_are_those_of_the_whole_input(self):
        self.lines("r.csv",
                   rows_of(300, lambda n: f"k{n},{'x' if n == 280 else n},1,2", "k,v,ts,te"))
        for words in (["-k", "k", "-e", "r.v < s.v", "r.csv"], ["--project=k", "--where=v < k"]):
            self.assertIn("r.csv:", self.as_one_run(4, *words, "r.csv", status=1))

    def test_each_warning_comes_once(self):
        self.lines("r.csv",
                   rows_of(300, lambda n: f"k{n},{n},{n + (n < 200)},0.5", "k,ts,te,score"))
        self.lines("s.csv", rows_of(300, lambda n: f"{'kK'[n == 2]}{n},900,901,1"))
        err = self.as_one_run(4, "-k", "k", "r.csv", "s.csv")
        for words in ("'score'", "r.csv:202: start = end", "100 such rows", "do not meet", "'K2'"):
            self.assertIn(words, err)


class Groups(ShuffleTest):
    def setUp(self):
        super().setUp()
        self.log = rows_of(400, lambda n: f"{f'k{n % 40}' * (n % 40 > 0)},{n % 3},{n * 7 % 90},0.1",
                           "k,v,ts,p")
        self.lines("r.csv", self.log)
        self.words = ("-k", "k", "--shard-by=key", "--start=ts", "r.csv", "r.csv")

    def test_those_within_a_key_are_brought_together(self):
        self.as_one_run(5, *self.words, "--until-next=k")
        self.as_one_run(5, *self.words, "--duration=5", "--exclusive=v,k", "--where=v > 0")

    def test_a_group_that_only_its_shard_finds_too_heavy(self):
        self.lines("r.csv", [*self.log, "k7,0,1,0.5"])
        err = self.as_one_run(5, *self.words, "--duration=5", "--exclusive=k", status=1)
        self.assertIn("line 402", err)

    def test_a_superseded_row_is_no_bad_row(self):
        self.lines("r.csv", [self.log[0], "k1,x,500,1", *self.log[1:], "k1,1,500,1"])
        self.as_one_run(5, *self.words, "--until-next=k", "-e", "r.v + 1 > s.v")
        self.falls_back(5, *self.words, "--until-next=k", "-e", "r.v < s.v", saying="the types")
        self.lines("r.csv", ["a,b,k,ts", "x,y,k98,9", *(f"1,2,k{n},9" for n in range(99))])
        self.falls_back(5, *self.words, "--until-next=k", "--where=a < b", saying="the types")

    def test_others_fall_back(self):
        self.falls_back(3, *self.words, "--until-next=v", saying="not among those of --until-next")
        self.falls_back(3, *self.words, "--until-next=k", "--exclusive=ts", saying="of --exclusive")
        self.falls_back(3, *self.words, "--until-next=k", "--where=te < 50", saying="--where")
        self.assertEqual(sorted(os.listdir(self.dir / "x")), ["audit", "plan"])


class FewKeys(ShuffleTest):
    def test_they_fall_back_or_are_told(self):
        name = self.lines("r.csv", rows_of(100, lambda n: f"k,{n},{n + 2},0.5"))
        self.falls_back(4, "-k", "k", name, name, saying="200 of 200 rows")
        self.assertGreater(min(self.step(f"--shard={i}/4", ["-k", "k", name, name]).out.count("\n")
                               for i in range(1, 5)), 30)
        self.as_one_run(4, "-k", "k", "--shard-by=key", name, name)
        self.falls_back(4, "-k", "k", "--shard-by=row", name, name, saying="--shard-by=row")
        self.falls_back(4, "-e", "true", name, name, saying="no key")
        self.assertIn("gets 100 of 100 rows", self.shuffle(4, ["--project=k", name])[2])


class Files(ShuffleTest):
    def setUp(self):
        super().setUp()
        table = "\n".join(rows_of(150)[1:])
        self.words = ["-k", "k", self.lines("r.csv", rows_of(300)),
                      self.lines("s.csv", [*rows_of(30), f'"\n{table}\n",1,2,1', *rows_of(30)[1:]])]
        self.whole = self.shuffle(3, self.words)
        self.assertEqual((self.whole[0], self.mended()), (0, ["mended-2.s", "mended-3.s"]))

    def test_a_rerun_does_what_is_missing_or_cut(self):
        self.assertEqual(self.pending(3, self.words), [])
        for name, steps in (("map-2.r", ["map:2", "audit"]), ("audit", ["audit"]),
                            ("mended-3.s", ["audit"])):
            path = self.dir / "x" / name
            data = path.read_bytes()
            for cut in (None, b"", data[:-1], data[:len(data) // 2], data + b"\0",
                        (self.dir / "x" / "map-1.r").read_bytes()):
                path.unlink()
                if cut is not None:
                    path.write_bytes(cut)
                self.fails("--shuffle=x", "--shard=1/3", *self.words, env=self.env,
                           saying=f"x/{name}: is {'missing' if cut is None else 'cut'}")
                self.assertEqual(self.pending(3, self.words), steps)
                path.write_bytes(data)
            path.unlink()
            self.assertEqual(self.shuffle(3, self.words, fresh=False), self.whole)

    def test_a_damaged_byte_never_changes_a_result(self):
        path = self.dir / "x" / "map-1.r"
        data = path.read_bytes()
        shard = self.step("--shard=1/3", self.words)
        statuses = set()
        for at in range(0, len(data), by_variant(23, 211)):
            path.write_bytes(data[:at] + bytes([data[at] ^ 4]) + data[at + 1:])
            result = self.step("--shard=1/3", self.words)
            statuses.add(result.status)
            self.assertEqual(result.out, "" if result.status else shard.out)
        self.assertEqual(statuses, {0, 1})

    def test_a_late_twin_of_a_task_does_no_harm(self):
        for step in ("map:2", "map:3", "audit", "map:1"):
            self.assertEqual(self.step(f"--step={step}", [*self.words, "--parallel=3"]).status, 0)
        self.assertEqual(self.shuffle(3, self.words, fresh=False), self.whole)

    def test_the_audit_needs_every_map(self):
        os.remove(self.dir / "x" / "map-3.r")
        self.fails("--shuffle=x", "--step=audit", *self.words, env=self.env, saying="x/map-3.r")

    def test_another_job_is_refused(self):
        def refused(*words, saying="planned for other inputs or options", status=1):
            self.fails("--shuffle=x", *words, *self.words, env=self.env, saying=saying,
                       status=status)
        refused("--step=plan:3", "--min-p=0.1")
        refused("--step=map:1", "-j", "anti")
        refused("--shard=1/4", saying="for 3 shards, not 4")
        refused("--step=plan:4", saying="for 3 shards, not 4")
        refused("--step=map:4", saying="map:1 to map:3", status=2)
        os.utime(self.dir / "s.csv", (0, 0))
        refused("--shard=1/3")

    def test_bad_usage(self):
        for words, saying in (("--shuffle=y", "needs --step or --shard"),
                              ("--step=audit", "needs --shuffle"),
                              ("--shuffle=y --step=reduce", "plan:N, map:I or audit"),
                              ("--shuffle=y --step=plan:0", "'0'"),
                              ("--shuffle=y --step=audit --shard=1/2", "does not go with"),
                              ("--shuffle=y --step=audit --rejects=bad", "does not go with")):
            self.fails(*words.split(), *self.words, saying=saying, status=2)
        self.fails("--shuffle=y", "--step=plan:2", "--project=k", "-", stdin="k,ts,te\n",
                   saying="must be a file or a folder", status=2)
        self.assertFalse((self.dir / "y").exists())
