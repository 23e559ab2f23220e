"""θ from the command line: what matches, and what is refused."""

import math
import operator
import random

from harness import CommandTest

FILES = ("a.csv", "b.csv")


class Conditions(CommandTest):
    def tables(self, r, s):
        for name, cells in zip(FILES, (r, s)):
            self.write(name, [["x", "ts", "te"]] + [[cell, 0, 1] for cell in cells])

    def pairs(self, *args):
        return [":".join(row[:2]) for row in self.rows("-j", "inner", *args, *FILES)]

    def test_leading_zeros_count_unless_numbers_are_asked_for(self):
        self.tables(["0072", "5"], ["72", "5"])
        self.assertEqual(self.pairs("--no-key-warning", "-e", "r.x = s.x"), ["5:5"])
        self.assertEqual(self.pairs("-e", "num(r.x) = num(s.x)"), ["5:5", "0072:72"])

    def test_no_key_in_common_shows_one_of_each(self):
        self.tables(["0072"], ["73"])
        self.warns("-k", "x", *FILES, saying=["0072", "73"])
        self.tables(["0072"], [])
        self.ok("-k", "x", *FILES)

    def test_a_null_key_matches_nothing_and_its_row_comes_out(self):
        self.tables(["x", "NA", ""], ["", "NA", "x"])
        rows = self.rows("-k", "x", "--null=NA", *FILES)
        self.assertEqual([row[:2] for row in rows], [["NA", "a2"], ["", "a3"], ["x", "a1 & b3"]])

    def test_order_is_numeric_for_numbers_and_bytewise_for_text(self):
        self.tables(["9", "10"], ["9.5"])
        self.assertEqual(self.pairs("-e", "r.x < s.x"), ["9:9.5"])
        self.assertEqual(self.pairs("-e", "text(r.x) < text(s.x)"), ["9:9.5", "10:9.5"])
        self.tables(["a", "Z"], ["_"])
        self.assertEqual(self.pairs("-e", "r.x < s.x"), ["Z:_"])

    def test_a_mix_of_numbers_and_text_has_no_order(self):
        self.tables(["9", "n/a"], ["10"])
        self.fails("-e", "r.x < s.x", *FILES, saying=["--null", "text("])
        self.assertEqual(self.pairs("-e", "r.x < s.x", "--null=n/a"), ["9:10"])

    def test_a_cell_that_is_no_number_is_a_bad_row(self):
        self.tables(["1"], ["1", "many"])
        self.fails("-e", "r.x + 1 > s.x", *FILES, saying=["b.csv:3:", "many"])

    def test_sums_are_exact_and_division_by_zero_is_null(self):
        self.tables(["0.1"], ["0.3", "0"])
        self.assertEqual(self.pairs("-e", "r.x + 0.2 = s.x"), ["0.1:0.3"])
        self.assertEqual(self.pairs("-e", "r.x / s.x IS NULL"), ["0.1:0"])

    def test_beside_decimal_commas_a_point_may_part_thousands(self):
        self.tables(["100"], [])
        self.write("b.csv", "x;ts;te;p\n200;0;1;0,5\n1.500;0;1;1\n2.500;0;1;1\n")
        for condition in ("r.x < s.x", "r.x < num(trim(s.x))"):
            self.fails("-e", condition, *FILES, saying=["b.csv:3:", "'1.500'", "thousands"])
        self.assertEqual(self.pairs("-e", "s.x = '1.500'"), ["100:1.500"])
        self.write("b.csv", "x;ts;te\n1.500;0;1\n")
        stated = "--time-format=decimal-point"
        self.fails("-e", "r.x > s.x", *FILES, saying=stated)
        self.assertEqual(self.pairs("-e", "r.x > s.x", stated), ["100:1.500"])
        self.write("b.csv", "x;ts;te\n1.500;0;1\n200.5;0;1\n")
        self.assertEqual(self.pairs("-e", "r.x < s.x"), ["100:200.5"])

    def test_logic_has_three_values(self):
        self.tables(["1"], ["1", "2", ""])
        for condition, expected in {
            "NOT r.x = s.x": ["1:2"],
            "r.x = s.x || !(r.x == s.x)": ["1:1", "1:2"],
            "r.x is distinct from s.x": ["1:2", "1:"],
            "s.x NOT BETWEEN 0 AND r.x": ["1:2"],
            "s.x not in (2, 3)": ["1:1"],
            "right.x IS NULL OR false AND true": ["1:"],
        }.items():
            self.assertEqual(self.pairs("-e", condition), expected, condition)

    def test_faulty_conditions_are_usage_errors(self):
        self.tables(["1"], ["1"])
        for condition in ("", "r.x =", "r.x = 'open", "x = 1", "r.y = 1", "sin(r.x) = 1", "(true"):
            with self.subTest(condition):
                self.fails("-e", condition, *FILES, saying=[], status=2)

    def test_a_qualifier_that_fits_both_sides(self):
        self.tables(["1"], ["1"])
        self.fails("-e", "a.x = 1", "a.csv", "a.csv", saying="a", status=2)


class ConditionsOnTime(CommandTest):
    def tables(self, r, s, header="id,ts,te"):
        for name, rows in zip(FILES, (r, s)):
            self.write(name, "\n".join([header, *rows, ""]))

    def pairs(self, condition, *args):
        rows = self.rows("-j", "inner", "-e", condition, *args, *FILES)
        return sorted(row[0] + row[1] for row in rows)

    def test_containment_and_coverage(self):
        self.tables(["a,0,10"], ["x,2,4", "y,5,", "z,9,12", "w,10,11"], "id,Start,End")
        self.assertEqual(self.pairs("s.ts >= r.ts AND s.te <= r.te"), ["ax"])
        self.assertEqual(self.pairs("s.start >= a.Start AND s.End <= r.end"), ["ax"])
        self.assertEqual(self.pairs("overlap() >= 0.5 * (r.te - r.ts)"), ["ay"])
        self.assertEqual(self.pairs("s.te = 'infinity'"), ["ay"])
        self.assertEqual(self.pairs("abs(r.te - s.ts) <= 1"), ["az"])

    def test_a_bare_number_counts_as_for_a_duration(self):
        self.tables(["a,2024-03-01,2024-03-09"], ["x,2024-03-06,", "y,2024-03-07,"])
        self.assertEqual(self.pairs("overlap() >= 3"), ["ax"])
        self.assertEqual(self.pairs("overlap() >= 3", "--closed"), ["ax", "ay"])
        result = self.tpjoin("--explain", "-e", "overlap() >= 3", *FILES)
        self.assertIn("residual: overlap() >= 3 (a bare length counts days)", result.out)
        self.write("b.csv", "id,ts,te\nx,2024-03-08T23:50,\n")
        self.fails("-e", "overlap() >= 3", *FILES, saying="INTERVAL", status=2)
        self.assertEqual(self.pairs("overlap() = INTERVAL '10m' AND r.te = s.ts + 600"), ["ax"])

    def test_days_follow_the_clock_of_the_zone(self):
        self.tables(["a,2024-03-31T00:00,2024-04-01T00:00"], ["x,2024-01-01T00:00,"])
        condition = "r.te = r.ts + INTERVAL '1d' AND overlap() = '23h' AND r.ts = '2024-03-31'"
        self.assertEqual(self.pairs(condition, "--tz=Europe/Berlin"), ["ax"])
        self.assertEqual(self.pairs(condition), [])

    def test_a_fact_may_hold_a_date(self):
        self.tables(["a,2024-03-01,2024-03-09"], [f"2024-03-0{n},2024-01-01," for n in (8, 9)])
        self.assertEqual(self.pairs("r.te <= s.id"), ["a2024-03-09"])
        self.fails("-e", "r.id < s.te", *FILES, saying=["a.csv:2:", "'a'", "no time"])

    def test_only_bounds_are_named_beside_the_facts(self):
        self.tables(["a,0,5,1"], ["x,0,5,1"], "id,start,duration,p")
        times = ("--start=start", "--duration=duration")
        self.assertEqual(self.pairs("r.te = 5 AND r.start = 0", *times), ["ax"])
        self.fails("-e", "r.duration > 1", *times, *FILES, saying="r.te - r.ts", status=2)
        self.fails("-e", "r.p > 0.5", *times, *FILES, saying="--r-where", status=2)
        self.fails("-k", "start", *times, *FILES, saying="no fact", status=2)

    def test_random_conditions_agree_with_floating_point(self):
        """Small integers and their halves are exact there, and NaN is NULL."""
        for seed in range(60):
            chance = random.Random(seed)
            maker = RandomCondition(chance, dates=seed % 2 == 1)
            r, s = ([maker.row(f"{side}{i}") for i in range(9)] for side in "rs")
            self.tables(*([maker.line(row) for row in rows] for rows in (r, s)), "id,n,ts,te")
            text, holds = maker.condition()
            expected = [
                (a["id"], b["id"])
                for a in r
                for b in s
                if max(a["ts"], b["ts"]) < min(a["te"], b["te"]) and holds({"r": a, "s": b})
            ]
            rows = self.rows("-j", "inner", "-e", text, *FILES)
            self.assertCountEqual([(row[0], row[2]) for row in rows], expected, text)


class RandomCondition:
    """Makes expressions as their text and a function of the two rows. A time is a day of March."""

    OPERATORS = {
        "+": operator.add,
        "-": operator.sub,
        "*": operator.mul,
        "/": operator.truediv,
        "<": operator.lt,
        "=": operator.eq,
        ">=": operator.ge,
    }

    def __init__(self, chance, dates):
        self.chance = chance
        self.dates = dates

    def spell(self, day):
        if math.isinf(day):
            return "infinity" if day > 0 else "-infinity"
        return f"2024-03-{day:02}" if self.dates else str(day)

    def row(self, name):
        ts, te = sorted(self.chance.sample([-math.inf, *range(1, 9), math.inf], 2))
        return {"id": name, "n": self.chance.choice([-1, 0, 2, 0.5, math.nan]), "ts": ts, "te": te}

    def line(self, row):
        number = "" if math.isnan(row["n"]) else row["n"]
        return f"{row['id']},{number},{self.spell(row['ts'])},{self.spell(row['te'])}"

    def column(self, *names):
        side, name = self.chance.choice("rs"), self.chance.choice(names)
        return f"{side}.{name}", lambda rows: rows[side][name]

    def join(self, left, signs, right):
        sign = self.chance.choice(signs)
        apply = self.OPERATORS[sign]
        return f"({left[0]} {sign} {right[0]})", lambda rows: apply(left[1](rows), right[1](rows))

    def number(self):
        value = self.chance.choice([0, 1, 3, -2, 0.5])
        return self.chance.choice([self.column("n"), (str(value), lambda rows: value)])

    def amount(self, depth):
        days = self.chance.randrange(4)
        interval = f"INTERVAL '{24 * days}h'" if self.dates else f"INTERVAL '{days}'"
        return self.chance.choice([self.length(depth), self.number(), (interval, lambda _: days)])

    def time(self, depth):
        if depth == 0 or self.chance.random() < 0.5:
            return self.column("ts", "te")
        return self.join(self.time(depth - 1), "+-", self.amount(depth - 1))

    def length(self, depth):
        def overlap(rows):
            return min(row["te"] for row in rows.values()) - max(row["ts"] for row in rows.values())

        form = self.chance.randrange(6 if depth else 2)
        if form == 0:
            return "overlap()", overlap
        if form == 1:
            return self.join(self.time(depth), "-", self.time(0))
        text, value = inner = self.length(depth - 1)
        if form == 2:
            return f"abs({text})", lambda rows: abs(value(rows))
        if form == 3:
            return self.join(self.number(), "*", inner)
        if form == 4:
            return self.join(inner, "/", ("2", lambda rows: 2))
        return self.join(inner, "+-", self.amount(depth - 1))

    def condition(self):
        day = self.chance.randrange(1, 9)
        literal = f"'{self.spell(day)}'", lambda rows: day
        left, right = self.chance.choice(
            [
                (self.time(3), self.time(2)),
                (self.time(3), literal),
                (self.length(3), self.amount(2)),
            ]
        )
        if self.chance.random() < 0.15:
            return f"{left[0]} IS NULL", lambda rows: math.isnan(left[1](rows))
        return self.join(left, ["<", "=", ">="], right)
