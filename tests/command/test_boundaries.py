"""Where rows share variables, a start or an end costs what it changes, and not a pass over all.

No test is timed. With a pass at every boundary, the five sensors would count as a hang, and the
crowds would take minutes.
"""

import itertools
import math
import random
from collections import defaultdict
from typing import NamedTuple

from cases import seeds
from harness import CommandTest, by_variant

SENSORS = {"s0": 0.1, "s1": 0.2, "s2": 0.3, "s3": 0.4, "s4": 0.5}


class FiveSensors(CommandTest):
    """Each sensor's rows all overlap, and the sensors come and go in turn."""

    def setUp(self):
        super().setUp()
        self.count = count = by_variant(200_000, 20_000)
        each = count // 5
        step = each * 3 // 5  # over half, so that the oldest rows of two sensors never tie
        self.spans = {name: (n * step, n * step + each - 1 + count)
                      for n, name in enumerate(SENSORS)}
        lines = [f"x,{name},{ts},{ts + count},{SENSORS[name]}\n"
                 for name, (first, _) in self.spans.items() for ts in range(first, first + each)]
        random.Random(0).shuffle(lines)
        self.write("a.csv", "site,sensor,ts,te,p\n" + "".join(lines))

    def windows(self):
        """Each with the names of its sensors, and the chance that all of them are wrong."""
        times = sorted(time for span in self.spans.values() for time in span)
        for ts, te in itertools.pairwise(times):
            on = [name for name, (first, last) in self.spans.items() if first <= ts < last]
            yield " | ".join("a:" + name for name in on), ts, te, math.prod(
                1 - SENSORS[name] for name in on)

    def expect(self, lines, *args):
        self.assertEqual([row[-4:] for row in self.rows(*args)],
                         [[text, str(ts), str(te), f"{p:.12g}"] for text, ts, te, p in lines])

    def test_projection(self):
        lines = [(text, ts, te, 1 - none) for text, ts, te, none in self.windows()]
        self.expect(lines, "--project=site", "--id=sensor", "a.csv")

    def test_anti_join(self):
        self.write("b.csv", f"site,ts,te,p\nx,0,{self.spans['s4'][1]},0.5\n")
        lines = [(f"b1 & !({text})" if "|" in text else f"b1 & !{text}", ts, te, none / 2)
                 for text, ts, te, none in self.windows()]
        self.expect(lines, "-j", "anti", "-k", "site", "--s-id=sensor", "b.csv", "a.csv")

    def test_union(self):
        text = self.read("a.csv").replace("sensor", "lineage").replace("x,s", "x,a:s")
        self.write("a.csv", text)
        self.write("b.csv", f"site,ts,te,p\nx,0,{self.spans['s4'][1]},0.5\n")
        lines = [(text + " | b1", ts, te, 1 - none / 2) for text, ts, te, none in self.windows()]
        self.expect(lines, "--set=union", "a.csv", "b.csv")


class Member(NamedTuple):
    family: int  # rows of different families are independent
    cell: str
    ts: int
    te: int
    p: float


class Crowds(CommandTest):
    """Tens of thousands of rows hold at once, in small families."""

    COUNT = by_variant(40_000, 4_000)

    def crowd(self, size, describe):
        """`describe` gives the cell and the p of a family's nth row."""
        rng = random.Random(size)
        rows = []
        for family, n in itertools.product(range(self.COUNT // size), range(size)):
            cell, p = describe(family, n)
            ts = rng.randrange(self.COUNT)
            rows.append(Member(family, cell, ts, ts + rng.randint(1, 2 * self.COUNT), p))
        rng.shuffle(rows)
        return rows

    def store(self, name, column, rows):
        lines = (f"x,{row.cell},{row.ts},{row.te},{row.p}\n" for row in rows)
        return self.write(name, f"site,{column},ts,te,p\n" + "".join(lines))

    def rare(self, number):
        return float(f"{(1 + number % 9) * 0.3 / self.COUNT:.3g}")

    def history(self, rows, chance):
        """For each instant, the expected count, and the chance that some row is true. `chance`
        gives the latter from the rows of one family that hold."""
        changes = defaultdict(list)
        for row in rows:
            changes[row.ts].append((row, list.append))
            changes[row.te].append((row, list.remove))
        holding, shares = defaultdict(list), defaultdict(int)
        # Whole multiples of 1e-24 add up without drift.
        log_none = count = 0
        found = []
        for time in range(3 * self.COUNT):
            for row, change in changes.get(time, ()):
                family = holding[row.family]
                change(family, row)
                share = round(math.log1p(-chance(family)) * 1e24) if family else 0
                log_none += share - shares[row.family]
                shares[row.family] = share
                count += round(row.p * 1e24) * (1 if change is list.append else -1)
            found.append((count / 1e24, -math.expm1(log_none / 1e24)))
        return list(zip(*found))

    def expect(self, columns, *args):
        """Each of the columns, which are the count if there is one and then p, has a figure for
        every instant. That is 0 where there is to be no row."""
        rows = [line.split(",") for line in self.ok("--lineage=none", *args).splitlines()[1:]]
        for figures, place in zip(columns[::-1], (-1, -4)):
            got = [0] * len(figures)
            for row in rows:
                ts, te = int(row[-3]), int(row[-2])
                got[ts:te] = [float(row[place])] * (te - ts)
            for time, (mine, right) in enumerate(zip(got, figures, strict=True)):
                if abs(mine - right) > 2e-9 * right:
                    self.fail(f"{args} gives {mine} at {time}, and should give {right}")

    def test_each_sensor_has_two_rows(self):
        rows = self.crowd(2, lambda sensor, n: (f"s{sensor}", self.rare(sensor)))
        _, chances = self.history(rows, lambda family: family[0].p)
        self.expect([chances], "--project=site", "--id=sensor", self.store("a.csv", "sensor", rows))
        self.write("b.csv", f"site,ts,te,p\nx,0,{len(chances)},0.5\n")
        self.expect([[(1 - p) / 2 for p in chances]], "-j", "anti", "-k", "site", "--s-id=sensor",
                    "b.csv", "a.csv")

    def test_groups_of_alternatives(self):
        rows = self.crowd(3, lambda clip, n: (f"c{clip}", self.rare(clip + n)))
        counts, chances = self.history(rows, lambda family: sum(row.p for row in family))
        args = ["--project=site", "--exclusive=clip", self.store("a.csv", "clip", rows)]
        self.expect([chances], *args)
        self.expect([counts, chances], "--count", *args)

    def offers(self):
        """A family's rows each need one shared variable, and one of their own."""
        return self.crowd(4, lambda family, n: (
            f"u{family}[{self.rare(family)}] & v{family}_{n}[0.5]", self.rare(family) / 2))

    def some_offer(self, family):
        return 2 * family[0].p * (1 - 0.5 ** len(family))

    def test_lineages_that_share_a_variable(self):
        """Every family has rows in both R and S. R and not S is either of them, less S."""
        rows = self.offers()
        counts, in_either = self.history(rows, self.some_offer)
        args = ["--project=site", self.store("all.csv", "lineage", rows)]
        self.expect([in_either], *args)
        self.expect([counts, in_either], "--count", *args)

        r, s = ([row for row in rows if ("_0[" in row.cell or "_1[" in row.cell) == first]
                for first in (True, False))
        files = self.store("a.csv", "lineage", r), self.store("b.csv", "lineage", s)
        chances = list(zip(*(self.history(side, self.some_offer)[1] for side in (r, s)), in_either))
        self.expect([[either - q if p else 0 for p, q, either in chances]], "--set=except", *files)
        self.expect([[p + q - either if p and q else 0 for p, q, either in chances]],
                    "--set=intersect", *files)


class Readings(CommandTest):
    def test_after_a_join_with_five_uncertain_sensors(self):
        count = by_variant(100_000, 3_000)
        self.write("a.csv", "sensor,ts,te,p\n" + "".join(
            f"s{n % 5},{n},{n + count},0.00001\n" for n in range(count)))
        self.write("k.csv", [["sensor", "site", "p"], *([k, "x", p] for k, p in SENSORS.items())])
        self.ok("-j", "inner", "-k", "sensor", "--s-always", "--lineage=weighted", "-o", "j.csv",
                "a.csv", "k.csv")
        for options in (["--lineage=none"], ["--count"]):
            rows = self.rows("--project=site", *options, "j.csv")
            self.assertEqual(len(rows), 2 * count - 1)
            for *_, ts, _, p in rows[::97]:
                holding = range(max(0, int(ts) - count + 1), min(count, int(ts) + 1))
                none = sum(
                    math.log1p(SENSORS[f"s{holding[n] % 5}"]
                               * math.expm1(len(holding[n::5]) * math.log1p(-0.00001)))
                    for n in range(min(5, len(holding))))
                self.assertAlmostEqual(float(p) / -math.expm1(none), 1, 9, (options, ts))


class Bundles(CommandTest):
    def test_rows_that_differ_in_their_own_variables(self):
        count = by_variant(30_000, 1_000)
        for form, shared, own in (("a{n}[1] & k[0.5]", 0.5, 1),
                                  ("a{n}[1e-5] & (k#1[0.5] | k#2[0.3])", 0.8, 1e-5),
                                  ("k[0.5] & (a{n}#1[1e-5] | a{n}#2[1e-5])", 0.5, 2e-5),
                                  ("a{n}[1e-5] & !k[0.25] & a{n}[1e-5]", 0.75, 1e-5)):
            self.write("a.csv", "k,lineage,ts,te\n" + "".join(
                f"x,{form.format(n=n)},{n},{count}\n" for n in range(count)))
            rows = self.rows("--project=k", "--lineage=none", "a.csv")
            self.assertEqual(len(rows), count)
            for n in range(0, count, 97):
                some = 1 if own == 1 else -math.expm1((n + 1) * math.log1p(-own))
                self.assertAlmostEqual(float(rows[n][-1]) / (shared * some), 1, 9, (form, n))

    def test_slices_that_begin_under_a_certain_row_change_no_bit(self):
        rows = [["x", f"k{n % 5}[0.3] & a{n}[0.013]", 0, 9999] for n in range(100)]
        for n in range(1, 200):
            rows += [["x", f"c{n}[1]", 10 * n, 10 * n + 5],
                     *(["x", f"u{n}_{j}[0.1]", 10 * n + 5, 10 * n + 7] for j in range(2))]
        self.write("s.csv", [["k", "lineage", "ts", "te"], *rows])
        self.write("r.csv", "k,ts,te,p\nx,0,9999,0.9\n")
        args = ["-k", "k", "-j", "anti", "--lineage=none", "--precision=17", "r.csv", "s.csv"]
        sliced = self.ok("--parallel=2", *args, env={
            "TPJOIN_SHRINK": "FENCE_STRIDE=1,SLICE_ROWS=1,SLICE_YIELD=0,ONE_THREAD_ROWS=0"})
        self.assertEqual(sliced, self.ok("--parallel=1", *args))


class Standing(CommandTest):
    def test_a_large_group_beside_a_stream_of_short_rows(self):
        classes, count = by_variant((20_000, 100_000), (2_000, 2_000))
        self.write("a.csv", "k,lineage,ts,te\n"
                   + "".join(f"x,g#{n}[0.00001],0,{2 * count}\n" for n in range(classes))
                   + "".join(f"x,v{n}[0.5],{2 * n},{2 * n + 1}\n" for n in range(count)))
        rows = self.rows("--project=k", "--lineage=none", "--precision=9", "a.csv")
        some = classes * 0.00001
        self.assertEqual([row[-1] for row in rows], [f"{(1 + some) / 2:g}", f"{some:g}"] * count)


class Conflicts(CommandTest):
    def test_two_probabilities_are_found_among_many_lineages(self):
        crowd = [f"u{n // 2}[0.5] & v{n}[0.5]" for n in range(100)]
        for pair in (["w[1] & x[0.5]", "w[0.3] & y[0.5]"], ["w[1]", "w[0.3]"],
                     ["w[0.2] & x[0.5]", "w[0.3] & y[0.5]"], ["w[0.2] | x[1]", "w[0.3]"]):
            self.write("a.csv", [["k", "lineage", "ts", "te"],
                                 *(["x", lineage, 0, 2] for lineage in crowd + pair[:1]),
                                 ["x", "y[0.5]", 0, 1], ["x", pair[1], 1, 2]])
            result = self.tpjoin("--project=k", "--lineage=none", "a.csv")
            self.assertEqual(result.status, 1, pair)
            self.assert_message(result.err, "'w' has two probabilities")


class SelfJoin(CommandTest):
    def test_a_row_meets_itself_and_its_variable_in_a_crowd(self):
        """Its semi join is as likely as the row itself, to the last bit, and its anti join is not
        possible; also after another row of its variable has come and gone."""
        rows = [["x", n, 0, 10 + n % 7, f"0.{n + 1:03}"] for n in range(100)]
        self.write("a.csv", [["k", "id", "ts", "te", "p"], *rows, ["x", 6, 2, 3, "0.007"]])
        args = ["-k", "k", "--id=id", "--lineage=none", "--precision=17", "a.csv", "a.csv"]
        self.assertEqual(self.rows("-j", "anti", *args), [])
        late = {(name, float(p)) for _, name, ts, _, p in self.rows("-j", "semi", *args)
                if int(ts) > 3}
        self.assertEqual(late, {(str(n), float(p)) for _, n, _, te, p in rows if te > 10})


class Components(CommandTest):
    """Up to 64 lineages are solved all at once, which other tests hold to the possible worlds.
    Component by component they must give the same, as variables become shared and private."""

    COMMANDS = [["--project=k", "a.csv"], ["--project=k", "--count", "a.csv"],
                *([f"--set={op}", "a.csv", "b.csv"] for op in ("union", "intersect", "except")),
                *(["-j", kind, "-k", "k", "b.csv", "a.csv"] for kind in ("anti", "semi"))]

    def lineage(self, rng, rarely_shared):
        def hub():
            return rng.choice(["h0[0.3]", "h1[0.6]", "!h1[0.6]", "g#1[0.2]", "g#2[0.8]", "one[1]"])

        def own():
            n = rng.randrange(rarely_shared)
            if n % 10 == 1:
                return f"sure{n}[1]"
            return f"v{n}[0.{n % 9 + 1}]" if n % 4 else f"c{n}#{rng.randrange(3)}[0.25]"

        form = rng.choice(["H & O", "H & O", "O & !O", "(H | O) & O", "H & !(O | O) & H", "O",
                           "O | O", "O & H & O", "(g#1[0.2] | g#2[0.8]) & O", "H & (O | O)",
                           "H & !(T | T)"])
        twice = own()
        parts = {"H": hub, "O": own, "T": lambda: twice}
        return "".join(parts.get(c, lambda: c)() for c in form)

    def test_against_the_whole_window(self):
        for seed in seeds(12, 3, 2):
            rng = random.Random(seed)
            rarely_shared = rng.choice([60, 200, 2000])
            for name, size in (("a.csv", 48), ("b.csv", 12)):
                pool = [self.lineage(rng, rarely_shared) for _ in range(size)]
                starts = [rng.randrange(30) for _ in range(size * 3 // 2)]
                self.write(name, [["k", "lineage", "ts", "te"], *(
                    ["x", rng.choice(pool), ts, ts + rng.randint(1, 40)] for ts in starts)])
            for args in self.COMMANDS:
                whole = self.rows(*args)
                parted = self.rows("--precision=17", "--parallel=1", *args,
                                   env={"TPJOIN_SHRINK": "MANY_LINEAGES=0,LINEAGES_A_CHANGE=2"})
                sliced = self.rows("--precision=17", "--parallel=3", *args, env={
                    "TPJOIN_SHRINK": "MANY_LINEAGES=0,LINEAGES_A_CHANGE=2,FENCE_STRIDE=1,"
                    "MAX_TASK_ROWS=2,SLICE_ROWS=2,SLICE_YIELD=0,ONE_THREAD_ROWS=0,MAX_RUN_ROWS=9"})
                self.assertEqual(parted, sliced, (seed, args))
                if "--count" in args:  # which joins the rows that print alike
                    whole, parted = ([[t, row[-1]] for row in rows
                                      for t in range(int(row[-3]), int(row[-2]))]
                                     for rows in (whole, parted))
                for right, got in zip(whole, parted, strict=True):
                    self.assertEqual(got[:-1], right[:-1], (seed, args))
                    self.assertAlmostEqual(float(got[-1]) / float(right[-1]), 1, 9, (seed, args))


class Order(CommandTest):
    """An operand's place is that of the first of its rows that hold when the window starts."""

    def setUp(self):
        super().setUp()
        self.write("a.csv", "site,sensor,ts,te,p\nx,u,0,4,0.5\nx,v,1,9,0.5\nx,u,2,9,0.5\n"
                   "x,w,3,6,0.5\nx,w,7,9,0.5\nx,v,8,11,0.5\nx,u,8,10,0.5\n")
        self.windows = [("a:u", 0, 1), ("a:u | a:v", 1, 3), ("a:u | a:v | a:w", 3, 6),
                        ("a:v | a:u", 6, 7), ("a:v | a:u | a:w", 7, 9), ("a:v | a:u", 9, 10),
                        ("a:v", 10, 11)]

    def lineages(self, *args):
        return [(row[-4], int(row[-3]), int(row[-2])) for row in self.rows(*args)]

    def test_projection(self):
        self.assertEqual(self.lineages("--project=site", "--id=sensor", "a.csv"), self.windows)

    def test_a_row_that_starts_late_sees_the_order_of_its_own_start(self):
        self.write("b.csv", "site,ts,te\nx,3,7\nx,4,7\n")
        self.assertEqual(
            self.lineages("-j", "anti", "-k", "site", "--s-id=sensor", "b.csv", "a.csv"),
            [("b1 & !(a:u | a:v | a:w)", 3, 6), ("b1 & !(a:v | a:u)", 6, 7),
             ("b2 & !(a:v | a:u | a:w)", 4, 6), ("b2 & !(a:v | a:u)", 6, 7)])

    def test_among_hundreds_of_rows(self):
        rng = random.Random(0)
        starts = [rng.randrange(600) for _ in range(1500)]
        rows = [["x", int(rng.expovariate(0.1)), ts, ts + rng.randint(1, 300), 0.01]
                for ts in starts]
        self.write("a.csv", [["site", "sensor", "ts", "te", "p"], *rows])
        rows.sort(key=lambda row: row[2])
        holding = [list(dict.fromkeys(f"a:{row[1]}" for row in rows if row[2] <= time < row[3]))
                   for time in range(900)]
        windows = []
        for names, run in itertools.groupby(range(900), lambda time: set(holding[time])):
            times = list(run)
            windows += [(" | ".join(holding[times[0]]), times[0], times[-1] + 1)] * bool(names)
        self.assertEqual(self.lineages("--project=site", "--id=sensor", "a.csv"), windows)
