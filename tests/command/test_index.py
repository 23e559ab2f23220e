"""Rows that a condition rules out are not visited, and the result is as if they had been."""

import itertools
import random

from harness import FAULTY, CommandTest, by_variant
from shrink import SIZES_OF_NO_EFFECT, setting

FILES = ("a.csv", "b.csv")
CONDITIONS = [
    "s.kind = 'rare'",
    "r.kind = 'rare' AND s.x > 0",
    "r.x BETWEEN s.x - 2 AND s.x + 2",
    "s.x BETWEEN r.x AND r.y AND r.kind <> 'rare'",
    "abs(r.x - s.x) <= 3 AND s.kind = 'rare'",
    "r.x < s.y",
    "r.y < s.y AND r.x - s.x < -30",
    "NOT (r.x * s.y < 900) OR s.x / r.y = 2",
    "r.x / s.y > 8",
    "r.word >= s.word",
    "abs(r.te - s.te) < 2",
    "overlap() > 25",
]
OPERATIONS = ["inner", "left", "right", "full", "semi", "anti", "anti --whole"]
OPERATIONS += ["semi --whole --lineage=none", "left --id=id", "anti --shard=1/2 --shard-by=row"]


def random_table(rng, extremes=()):
    chances = rng.choice([[1], [1, 0.5, 0.3], [0.5, 0.25]])
    prefix = rng.choice(["", "w" * 46])
    rows = [["k", "x", "y", "word", "kind", "id", "ts", "te", "p"]]
    for _ in range(rng.choice([10, 120])):
        cells = [rng.choice("aaab"), *rng.choices([*range(-40, 40), *extremes], k=2)]
        cells += [prefix + "".join(rng.choices("abz", k=3)), rng.choice(["rare", "c", "c"])]
        name, ts = rng.randrange(4), rng.randrange(200)
        te = rng.choice([ts + 1, ts + 5, ts + 5, ts + rng.randint(1, 90), ""])
        cells = [cell if rng.random() > 0.05 else "" for cell in cells]
        rows.append([*cells, f"v{name}", ts, te, chances[name % len(chances)]])
    return rows


def eager_index(rng):
    sizes = {name: least + rng.choice([0, 1, 7, 300]) for name, least in SIZES_OF_NO_EFFECT.items()}
    sizes["SEARCH_SHARE"] = rng.choice([0, 0, 2, 8])
    return {"TPJOIN_SHRINK": setting({**sizes, "SEARCH_COST": 0, "ENTRY_COST": 0})}


class SameResult(CommandTest):
    def compare(self, rng, condition, operation):
        """The planner does not look into IS NOT DISTINCT FROM, so that tests every pair."""
        args = ["-j", *operation.split(), *rng.choice([[], ["-k", "k"]]), *FILES]
        opaque = f"({condition}) IS NOT DISTINCT FROM (r.id LIKE s.id OR true)"
        self.assertNotRegex(self.ok("--explain", "-e", opaque, *args), "indexed if|decided once")
        expected = self.tpjoin("-e", opaque, *args)
        options = [f"--parallel={rng.choice([1, 3])}", *rng.choice([[], ["-S", "64K"]])]
        got = self.tpjoin("-e", condition, *options, *args, env=eager_index(rng))
        self.assertEqual((got.status, got.err), (expected.status, expected.err), condition)
        if got.status == 0:
            self.assertEqual(got.out, expected.out, (condition, args))
        return got.status

    def test_every_condition_and_operation(self):
        rng = random.Random(1)
        for condition in CONDITIONS:
            for operation in rng.sample(OPERATIONS, by_variant(len(OPERATIONS), 3)):
                for name in FILES:
                    self.write(name, random_table(rng))
                self.assertEqual(self.compare(rng, condition, operation), 0)

    def test_no_overflow_is_hidden(self):
        rng = random.Random(2)
        statuses = set()
        for _ in range(by_variant(60, 20)):
            for name in FILES:
                self.write(name, random_table(rng, [2**63 - 1, -(2**63)]))
            condition = rng.choice(["abs(r.x - s.x) <= 3", "s.kind = 'rare' AND r.x + s.y = 5"])
            statuses.add(self.compare(rng, condition, rng.choice(["left", "anti", "anti --whole"])))
        self.assertEqual(statuses, {0, 1})

    def test_a_failed_allocation_never_gives_a_short_result(self):
        rows = "".join(f"{n % 5},{n % 3},{n},{n + 9}\n" for n in range(12))
        for name in FILES:
            self.write(name, "x,y,ts,te\n" + rows)
        args = ["--parallel=1", "-e", "r.x BETWEEN s.x - 1 AND s.x AND s.y > 0", *FILES]
        expected = self.ok(*args)
        sizes = ("SEARCH_COST=0,SEARCH_SHARE=0,ENTRY_COST=0,ORDERED_ROWS=0,MIN_SLAB_ROWS=3,"
                 "SLAB_YIELD=0")
        mark = self.dir / "struck"
        for call in itertools.count(1):
            env = {"TPJOIN_FAULT": f"alloc:{call}", "TPJOIN_FAULT_MARK": str(mark)}
            result = self.tpjoin(*args, program=FAULTY, env={"TPJOIN_SHRINK": sizes, **env})
            if result.status != 0:
                self.assertEqual(result.status, 1, call)
                self.assertIn("memory", result.err, call)
            else:
                self.assertEqual(result.out, expected, call)
            if not mark.exists():
                break
            mark.unlink()

    def test_the_key_of_a_row_that_fails_still_counts_for_the_warning(self):
        self.write("a.csv", "k,ts,te\nx,0,1\n")
        self.write("b.csv", "k,v,ts,te\nx,1,0,1\ny,2,0,1\n")
        self.assertEqual(self.rows("-j", "inner", "-k", "k", "-e", "s.v = 2", *FILES), [])


class NoCliffs(CommandTest):
    """Visiting the pairs would take far more processor time than the limit allows."""

    COUNT = by_variant(150_000, 15_000)

    def tables(self, r_interval, s_interval, p=0.5):
        for name, interval in zip(FILES, (r_interval, s_interval)):
            lines = []
            for n in range(self.COUNT):
                x = n * 7919 % self.COUNT * 10
                lines.append("x,{},{},{},{},{}\n".format(x, n, *interval(n), p))
            self.write(name, "k,x,n,ts,te,p\n" + "".join(lines))

    def count(self, operation, condition, *options):
        args = ["-j", *operation.split(), "-k", "k", "-e", condition, *options, *FILES]
        return self.ok(*args, ulimit="-t 30").count("\n") - 1

    def crowd(self, n):
        return n, n + self.COUNT

    def test_a_condition_on_one_side(self):
        self.tables(self.crowd, self.crowd)
        self.assertEqual(self.count("inner", "s.n = 5"), self.COUNT)
        self.assertEqual(self.count("inner", "r.n = 5", "-S", "1M"), self.COUNT)
        self.assertEqual(self.count("full", "r.n = 0 AND s.n = 0"), 2 * self.COUNT + 1)

    def test_a_band_or_an_inequality_among_rows_that_hold_together(self):
        self.tables(self.crowd, self.crowd)
        self.assertEqual(self.count("inner", "r.x BETWEEN s.x - 5 AND s.x + 5"), self.COUNT)
        self.assertEqual(self.count("inner", "r.n <= s.n AND abs(r.x - s.x) <= 3"), self.COUNT)
        self.assertEqual(self.count("inner", "r.x < s.n AND s.n < 2", "-S", "1M"), 1)

    def test_long_rows_over_many_short_ones(self):
        self.tables(lambda n: (0, self.COUNT), lambda n: (n, n + 1))
        self.assertEqual(self.count("semi", "abs(r.x - s.x) <= 3"), self.COUNT)
        self.assertEqual(self.count("right", "abs(r.x - s.x) <= 3", "-S", "1M"), 2 * self.COUNT)

    def test_an_anti_join_skips_what_certain_matches_cover(self):
        self.tables(self.crowd, self.crowd, p=1)
        self.assertEqual(self.count("anti", "s.n > 0"), 1)
        self.assertEqual(self.count("anti", "r.x - s.x < 5"), 0)
        self.assertEqual(self.count("anti --whole", "r.x < s.x"), 1)
