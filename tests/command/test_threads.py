"""On inputs that fill many batches and runs, -S and --parallel change no byte of the result."""

import json

import workloads
from harness import CommandTest, by_variant

ROWS = by_variant(30_000, 8_000, 5_000)
SETTINGS = [
    (["--parallel=2"], {}),
    (["--parallel=8", "-S", "4M"], {"TPJOIN_SCANNER": "portable"}),
    (["--parallel=3", "-S", "64K"], {}),
    (["--parallel=1", "-S", "300K"], {"TPJOIN_SCANNER": "libcsv"}),
    (["--parallel=4", "-S", "1M"], {"TPJOIN_SHRINK": "SLICE_ROWS=100,FENCE_STRIDE=50"}),
    (["--parallel=6"], {"TPJOIN_SHRINK": "CROWD_MEMORY=3000,CLAIMED_ROWS=1,FIRST_TERM=0"}),
]


class SameBytes(CommandTest):
    def check(self, generator, *commands):
        files = [self.write(f"{stem}.csv", generator(n, ROWS)) for n, stem in enumerate("ab")]
        for number, command in enumerate(commands):
            args = command.split() + files[: 1 if "--project" in command else 2]
            expected = self.ok("--parallel=1", *args).splitlines()
            self.assertGreater(len(expected), ROWS // 20)
            rotated = SETTINGS[number:] + SETTINGS[:number]
            for options, env in rotated[: by_variant(4, 2, 2)]:
                with self.subTest(command=command, options=options):
                    got = self.ok(*options, *args, env=env).splitlines()
                    pairs = zip(got + [None], expected + [None])
                    self.assertIsNone(next((pair for pair in pairs if pair[0] != pair[1]), None))

    def test_many_keys(self):
        self.check(
            workloads.many_keys,
            "-k k -j full",
            "-k k -e r.v<>s.v -j semi",
            "--set=union",
            "-k k --windows",
        )

    def test_one_key_with_rows_that_span_everything(self):
        self.check(
            workloads.one_key,
            "-k k -j anti --precision=17",
            "-k k -j full",
            "-e r.v<>s.v -j right",
            "--project=k --precision=17",
        )

    def test_certain_rows(self):
        self.check(
            workloads.mostly_certain,
            "-k k -j anti",
            "-k k -j anti --keep-zero",
            "--set=except",
            "-k k -j left --min-p=0.5",
        )

    def test_repeated_names(self):
        self.check(workloads.few_names, "-k k -j left", "--project=k", "-k k -j semi")

    def test_shaping_and_whole_rows(self):
        self.check(
            workloads.many_keys,
            "-k k --start=ts --until-next=k -j full",
            "-k k --r-at=ts --s-pad=3,-1 --where=p>0.1 --during=-400,400",
            "-k k -j anti --whole -e overlap()>20",
        )
        self.check(
            workloads.one_key,
            "--project=k --start=ts --until-next=",
            "-k k -j semi --whole --lineage=none --precision=17",
            "-k k -j anti --whole --s-at=ts",
        )

    def test_summaries_of_one_group(self):
        """Its episodes, its runs of equal counts and its buckets cross the threads' shares."""
        self.check(
            workloads.one_key,
            "--project=k --merge=2 --where=v<>'all'",
            "--project=k --merge --where=v<>'all' --count --sum=v --precision=17",
            "--project=k --count --precision=1",
            "--project=k --at-least=3 --precision=17",
            "--project= --total --every=70 --count --precision=17",
        )
        self.check(workloads.few_names, "--project=k --at-least=2 --count")

    def test_summaries_of_many_groups(self):
        self.check(workloads.many_keys, "--project=k --merge", "--project=k --total --at-least=2")

    def test_a_total_of_one_line(self):
        self.write("a.csv", workloads.one_key(1, ROWS))
        for summary in ([], ["--count"], ["--merge", "--at-least=9"]):
            args = ["--project=", "--total", "--precision=17", *summary, "a.csv"]
            lines = {self.ok(*options, *args, env=env) for options, env in SETTINGS}
            self.assertEqual(lines, {self.ok("--parallel=1", *args)})

    def test_distinct_rows_of_different_lengths_all_survive_a_spill(self):
        cities = ["Bern", "Llanfairpwllgwyngyll", "Ys", "Rio de Janeiro", "Zürich"]
        facts = [[str(n), cities[n * n % 7 % 5]] for n in range(1, 1001)]
        self.write("a.csv", [["id", "city", "ts", "te"]] + [[*fact, 0, 1] for fact in facts])
        commands = [["--project=id,city"], ["--set=union", "a.csv"], ["--set=intersect", "a.csv"]]
        for command in commands:
            for threads in (1, 3):
                rows = self.rows("-S", "64K", f"--parallel={threads}", *command, "a.csv")
                self.assertTrue([row[:2] for row in rows] == sorted(facts), (command, len(rows)))

    def test_a_small_buffer_spills_and_merges_in_passes(self):
        files = [self.write(f"{stem}.csv", workloads.many_keys(1, ROWS)) for stem in "ab"]

        def spilled(size):
            result = self.tpjoin("-k", "k", "-S", size, "--stats=json", "-o", "/dev/null", *files)
            self.assertEqual(result.status, 0, result.err)
            return json.loads(result.err)

        self.assertEqual(spilled("1G")["bytes_spilled"], 0)
        self.assertGreater(spilled("64K")["bytes_spilled"], ROWS)

    def test_a_warning_names_the_first_row_whichever_thread_meets_it(self):
        self.write("a.csv", "k,ts,te\n" + "x,0,1\n" * 9 + "x,1,1\n" * 2000)
        env = {"TPJOIN_SHRINK": "BATCH_RECORDS=1,ONE_THREAD_BYTES=0"}
        for threads in range(1, 9):
            args = ["--project=k", f"--parallel={threads}", "a.csv"]
            self.warns(*args, env=env, saying=["a.csv:11:", "2000 such rows"])

    def test_the_first_bad_row_is_reported_whichever_thread_meets_it(self):
        lines = workloads.mostly_certain(1, ROWS * 4).splitlines(keepends=True)
        for index in range(ROWS * 3, ROWS * 4, 500):
            lines[index] = f"chr1,0,bad{index},5,1\n"
        files = [self.write("a.csv", "".join(lines)), self.write("b.csv", lines[0] + lines[1])]
        rejects = set()
        for options, env in SETTINGS:
            saying = [f"a.csv:{ROWS * 3 + 1}:", f"bad{ROWS * 3}"]
            self.fails("-k", "k", *options, *files, env=env, saying=saying)
            args = ["-k", "k", "-j", "inner", "--rejects=bad.csv", *options, *files]
            self.warns(*args, env=env, saying=str(ROWS // 500))
            rejects.add(self.read("bad.csv"))
        self.assertEqual(len(rejects), 1)
