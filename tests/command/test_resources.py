"""Memory, descriptors and work stay bounded, and input past a limit is refused."""

import sys

import workloads
from harness import TPJOIN, CommandTest, by_variant, release_only

MIB = 1 << 20
MEMORY_CAP = by_variant("-v 400000", None)

# A child's peak includes its parent's size at the fork, so a small parent must measure it.
MEASURE = """
import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(usage.ru_maxrss * 1024)
sys.exit(status != 0)
"""


class Bounds(CommandTest):
    def peak(self, *args):
        command = [TPJOIN, "-o", "/dev/null", *args]
        return int(self.ok("-S", "-c", MEASURE, *command, program=sys.executable))

    def assert_within_16m(self, *args):
        for threads in (1, 8):
            peak = self.peak("-S", "16M", f"--parallel={threads}", *args)
            self.assertLessEqual(peak, (16 + 32) * MIB, (threads, args))

    @release_only
    def test_memory_for_a_crowd_does_not_multiply_with_the_threads(self):
        rows = "".join(f"x,v{n},{n},{n + 100_000},1e-7\n" for n in range(600_000))
        self.write("b.csv", "k,v,ts,te,p\n" + rows)
        rows = "".join(f"x,{n},{n + 100_000},1e-7\n" for n in range(600_000))
        self.write("bare.csv", "k,ts,te,p\n" + rows)
        self.write("one.csv", "k,ts,te,p\nx,0,1,0.5\n")
        rows = "".join(f"x,u{n},{n * 3000},{n * 3000 + 1},0.5\n" for n in range(33, 57))
        self.write("a.csv", "k,v,ts,te,p\n" + rows)
        for command in (
            "-k k -j anti --lineage=none a.csv b.csv",
            "-k k -j semi --whole a.csv b.csv",
            "--set=union --lineage=none one.csv bare.csv",
            "--project=k --lineage=none b.csv",
            "--project=k --count --id=v b.csv",
        ):
            one, many = (self.peak(f"--parallel={n}", *command.split()) for n in (1, 8))
            self.assertLessEqual(many, one + 40 * MIB, command)

    @release_only
    def test_memory_with_one_key_and_rows_that_span_everything(self):
        files = [
            self.write(f"{stem}.csv", workloads.one_key(n, 400_000, padding=150))
            for n, stem in enumerate("ab")
        ]
        self.assert_within_16m("-k", "k", "-j", "full", *files)
        self.assert_within_16m("-k", "k", "-j", "anti", "-e", "r.v <> s.v", *files)
        self.assert_within_16m("--project=k", files[0])

    @release_only
    def test_memory_when_one_window_spans_many_rows(self):
        """The negating window precedes a million overlapping ones, and ends with the last."""
        rows = "".join(f"x,{n:060},same,{n},{n + 1},0.5\n" for n in range(1_000_000))
        self.write("a.csv", "k,ts,te\nx,0,\n")
        self.write("b.csv", "k,v,lineage,ts,te,p\n" + rows)
        self.assert_within_16m("-k", "k", "a.csv", "b.csv")

    @release_only
    def test_memory_when_rows_come_and_go_under_one_that_stays(self):
        rows = "".join(f"x,{n},{n + 2},0.5\n" for n in range(3_000_000))
        self.write("a.csv", "k,ts,te,p\nx,0,,0.5\n" + rows)
        self.assert_within_16m("--project=k", "--lineage=none", "a.csv")

    def write_chain(self, count):
        """Each row overlaps the next, and has a name of its own in the column v."""
        rows = "".join(f"x,v{n},{n},{n + 2},1e-7\n" for n in range(count))
        self.write("named.csv", "k,lineage,ts,te,p\n" + rows)
        self.write("b.csv", "k,v,ts,te,p\n" + rows)
        return ["b.csv"], ["--id=v", "b.csv"], ["named.csv"]

    @release_only
    def test_memory_with_an_episode_of_millions_of_rows(self):
        for source in self.write_chain(2_000_000):
            with self.subTest(source):
                self.assert_within_16m("--project=k", "--merge", "--lineage=none", *source)
        self.assert_within_16m("--project=k", "--merge", "--count", "--at-least=5", "b.csv")
        self.assert_within_16m("--project=k", "--merge", "--total", "b.csv")

    @release_only
    def test_memory_with_a_whole_row_of_millions_of_matches(self):
        self.write("a.csv", "k,v,ts,te,p\nx,all,0,,0.5\n")
        for kind, source in zip(("semi", "anti", "semi"), self.write_chain(2_000_000)):
            with self.subTest(source):
                args = ("-k", "k", "-j", kind, "--whole", "--lineage=none", "a.csv")
                self.assert_within_16m(*args, *source)

    @release_only
    def test_memory_with_long_logs_many_buckets_and_large_pictures(self):
        self.write_chain(1_000_000)
        for series in ("k", "v"):  # one series, and one for each row
            log = ("--start=ts", f"--until-next={series}", "--during=,3000000")
            self.assert_within_16m("--project=v", *log, "b.csv")
        self.assert_within_16m("--project=k", "--count", "--total", "--every=1", "b.csv")
        self.assert_within_16m("--project=v", "--total", "b.csv")
        self.assert_within_16m("--project=v", "-f", "svg", "b.csv")

    @release_only
    def test_memory_with_tiny_rows_and_a_large_result(self):
        self.write("a.csv", "k,ts,te\n" + "x,0,1\n" * 3_000)
        self.write("b.csv", "k,ts,te\n" + "x,0,1\n" * 3_000 + "y,0,1\n" * 3_000_000)
        self.assert_within_16m("-k", "k", "-j", "inner", "a.csv", "b.csv")

    @release_only
    def test_memory_with_long_lineages(self):
        lineage = "|".join(f"v{n}[0.001]" for n in range(40_000))
        rows = "".join(f"{n},{lineage},0,1\n" for n in range(16))
        self.write("a.csv", "k,lineage,ts,te\n" + rows)
        self.assert_within_16m("--project=k", "a.csv")

    @release_only
    def test_memory_when_a_table_pads_its_first_rows_far(self):
        names = [f"c{n}" for n in range(200)]
        for count in (900, 1_100):  # the widths are settled at the end, and on the way
            rows = [["k", *names, "ts", "te"], ["x", *["w" * 999] * len(names), "0", "1"]]
            self.write("a.csv", rows + [["x", *[""] * len(names), "0", "1"]] * count)
            self.write("b.csv", "k,ts,te\nx,1,2\n")
            self.assert_within_16m("-k", "k", "-f", "table", "a.csv", "b.csv")

    def test_many_runs_need_few_descriptors(self):
        count = by_variant(150_000, 30_000)
        files = [self.write(f"{s}.csv", workloads.many_keys(n, count)) for n, s in enumerate("ab")]
        self.ok("-k", "k", "-S", "256K", "--parallel=8", "-o", "out.csv", *files, ulimit="-n 20")
        self.assertTrue(self.read("out.csv") == self.ok("-k", "k", *files))

    def test_an_anti_join_skips_what_certain_rows_cover(self):
        """Visiting the pairs would take far longer than the harness waits."""
        count = by_variant(500_000, 100_000)
        for stem, shift in (("a", 0), ("b", 1)):
            rows = "".join(f"x,{n + shift},{n + count + shift}\n" for n in range(count))
            self.write(f"{stem}.csv", "k,ts,te\n" + rows)
        for options in ([], ["-S", "4M"]):
            rows = self.rows("-j", "anti", "-k", "k", *options, "a.csv", "b.csv")
            self.assertEqual(rows, [["x", "a1", "0", "1", "1"]])

    @release_only
    def test_an_anti_join_skips_the_uncertain_rows_under_many_covers(self):
        """A pass over them for each cover would take longer than the harness waits."""
        count = 400_000
        covers = "".join(f"x,{4 * n},{4 * n + 3},1\n" for n in range(count))
        self.write("b.csv", "k,ts,te,p\n" + f"x,0,{4 * count},0.5\n" * count + covers)
        rows = "".join(f"x,{4 * n + 1},{4 * n + 2}\n" for n in range(count + 1))
        self.write("a.csv", "k,ts,te\n" + rows)
        (row,) = self.rows("-j", "anti", "-k", "k", "--parallel=1", "a.csv", "b.csv")
        self.assertEqual(row, ["x", f"a{count + 1}", f"{4 * count + 1}", f"{4 * count + 2}", "1"])

    def test_a_boundary_costs_no_pass_over_the_rows_that_hold(self):
        """Such passes would take far longer than the harness waits."""
        count = by_variant(600_000, 50_000)
        rows = "".join(f"x,2,{n},{n + count},0.5\n" for n in range(count))
        args = ("--project=k", "--count", "--sum=v", self.write("a.csv", "k,v,ts,te,p\n" + rows))
        for least in (1, 5):
            lines = self.ok(*args, f"--at-least={least}").splitlines()
            self.assertEqual(len(lines), 2 * (count - least + 1))
            self.assertEqual(lines[count - least + 1].split(",")[:5],
                             ["x", str(count // 2), str(count), str(count - 1), str(count)])

    def test_sums_do_not_drift(self):
        count = by_variant(1_000_000, 50_000)
        rows = "".join(f"{n * 7919 % 1000}e9,{n},{n + 40},0.{n % 997 + 1}\n" for n in range(count))
        self.write("a.csv", f"v,ts,te,p\n0.25,0,,1\n{rows}")
        out = self.ok("--project=", "--count", "--sum=v", "--precision=17", "a.csv")
        self.assertEqual(out[out.rindex("\n", 0, -1):], f"\n1,0.25,{count + 39},,1\n")

    def test_shards_are_of_about_equal_size(self):
        for generator, way in ((workloads.many_keys, "key"), (workloads.mostly_certain, "row")):
            files = [self.write(f"{s}.csv", generator(n, 8_000)) for n, s in enumerate("ab")]
            args = ["-k", "k", f"--shard-by={way}", *files]
            sizes = [len(self.rows(f"--shard={index}/4", *args)) for index in (1, 2, 3, 4)]
            self.assertLess(max(sizes), 1.4 * min(sizes))

    def test_shards_of_a_join_without_a_key_are_even(self):
        self.write("a.csv", "k,ts,te\n" + "".join(f"x,{n},{n + 1}\n" for n in range(1000)))
        args = ["--on=true", "-j", "full", "a.csv", "a.csv"]
        parts = [self.rows(f"--shard={index}/2", *args) for index in (1, 2)]
        self.assertEqual(sorted(parts[0] + parts[1]), sorted(self.rows(*args)))
        self.assertGreater(min(map(len, parts)), 400)


class Limits(CommandTest):
    def refused(self, content, saying):
        name = self.write("a.csv", content)
        self.fails("--project=k", name, ulimit=MEMORY_CAP, saying=["a.csv", *saying])

    def test_a_row_of_16_mib(self):
        cell = "x" * (16 * MIB - 100)
        self.write("a.csv", f"k,ts,te\ny,0,1\n{cell},0,1\n")
        rows = self.rows("-k", "k", "-S", "64K", "a.csv", "a.csv")
        self.assertTrue([row[0] for row in rows] == [cell, "y"])
        self.refused(f"k,ts,te\ny,0,1\n{cell}{'x' * 200},0,1\n", [":3:", "16 MiB"])

    def test_an_endless_quoted_cell(self):
        script = r"""{ printf 'k,ts,te\nx,0,1\n"'; yes; } | "$0" --project=k -"""
        self.fails("-c", script, TPJOIN, program="sh", ulimit=MEMORY_CAP, saying=[":3:", "16 MiB"])

    def test_an_endless_line(self):
        self.fails("--project=k", "/dev/zero", ulimit=MEMORY_CAP, saying="/dev/zero")

    def test_32768_columns(self):
        def table(width):
            return [["k", "ts", "te"] + [f"f{n}" for n in range(3, width)], range(width)]

        name = self.write("a.csv", table(32_768))
        (row,) = self.rows("-j", "inner", "-k", "k", name, name)
        self.assertEqual(len(row), 1 + 2 * 32_765 + 4)
        self.refused(table(32_769), ["columns"])

    def test_200_levels_in_a_lineage(self):
        def table(formula):
            return f"k,lineage,ts,te,p\nx,{formula},0,1,0.5\n"

        self.write("a.csv", table("(" * 199 + "v" + ")" * 199))
        self.assertEqual(self.rows("--project=k", "a.csv"), [["x", "v", "0", "1", "0.5"]])
        for formula in ("(" * 201 + "v" + ")" * 201, "(" * 10**6, "!(" * 10**6):
            self.refused(table(formula), [":2:", "200"])

    def test_200_levels_in_a_condition(self):
        files = self.write_example()
        self.ok("-e", "(" * 199 + "true" + ")" * 199, *files)
        for condition in ("(" * 201 + "true" + ")" * 201, "(" * 100_000, "NOT " * 30_000 + "true"):
            self.fails("-e", condition, *files, saying="200", status=2)
