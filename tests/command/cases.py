"""Seeded random inputs and options, small enough for the oracle and dense in coincidences."""

import datetime
import itertools
import os
import random
from decimal import Decimal
from fractions import Fraction

from formulas import Variable, alternative, combine, negation, probability, spell
from harness import by_variant, format_csv
from oracle import Condition, Row
from shrink import ALL_SIZES, shrunk

COLUMNS = ("k", "j", "n", "v")
PREFIX = "src/platform/graphics/filters/"
KEY_POOLS = [
    ["x"],
    ["x", "y"],
    ["x", "y", "X", ""],
    ["a", "ab", "abc", "b", "é", "z", ""],
    ["72", "0072", "8", "-1"],
    ["a,b", 'a"b', "a\nb", "a", "a\x01", "a b"],
    ["k" * length for length in (6, 7, 8, 9, 15, 16, 17)],
    [PREFIX + tail for tail in ("", "a", "b", "a.c", PREFIX * 9, PREFIX * 9 + "a")],
    [f"key{number}" for number in range(12)],
]
NUMBERS = ["1", "1.0", "01", "2", "-1", "-10", "0", "9", "10", "1e1", "0.5", "1.5", ""]
WEIGHT_POOLS = [
    ["0.1", "0.25", "0.5", "0.7", "0.9"],
    ["0.001", "0.3", "0.999", "0.123456789"],
    ["0", "0.4", "0.6", "1"],
    ["0.5", "0.8", "0.2", "1"],
    ["1"],
]
EXCLUSIVE = [(), ("k",), ("k",), ("j",), ("j",), ("n",), ("j", "k")]
EPOCH = datetime.datetime(1970, 1, 1)
CLOCKS = [
    str,
    lambda tick: str(tick - 7),
    lambda tick: str(tick * 10**15 - 10**16),
    lambda tick: str(2**63 - 100 + tick),
    lambda tick: str(tick - 2**63),
    lambda tick: format((Decimal(tick - 6) / 4).normalize(), "f"),
    lambda tick: format((1 + Decimal(tick).scaleb(-18)).normalize(), "f"),
    lambda tick: (EPOCH + datetime.timedelta(days=tick * 13 - 60)).date().isoformat(),
    lambda tick: (EPOCH + datetime.timedelta(seconds=tick * 4001 - 20000)).isoformat(),
]


def seeds(release, asan, tsan):
    first = int(os.environ.get("TPJOIN_SEED", "0"))
    count = by_variant(release, asan, tsan) * int(os.environ.get("TPJOIN_CASES", "1"))
    return range(first, first + count)


def texts(*names):
    return lambda facts: [facts[name] or None for name in names]


def number(facts, plus=0):
    return Fraction(facts["n"]) + plus if facts["n"] else None


def on_numbers(test):
    return lambda r, s: bool(r["n"] and s["n"]) and test(number(r), number(s))


def keyed(args, using, key, **rest):
    return Condition(args, using, key, key, **rest)


def by_k(expression, residual):
    return keyed(("-k", "k", "-e", expression), ("k",), texts("k"), residual=residual)


BY_K = keyed(("-k", "k"), ("k",), texts("k"))
ON_TIME = Condition(("--on=true",))
CONDITIONS = [BY_K] * 6 + [
    ON_TIME,
    ON_TIME,
    keyed(("-k", "k,j"), ("k", "j"), texts("k", "j")),
    keyed(("-e", "s.k = r.k", "-k", "j"), ("j",), texts("j", "k")),
    keyed(("-e", "(r.j = s.j) and ((s.k == r.k))"), (), texts("j", "k")),
    keyed(("-e", "num(r.n) = num(s.n)"), (), lambda facts: [number(facts)]),
    keyed(("-e", "lower(s.k) = lower(r.k)"), (), lambda facts: [facts["k"].lower() or None]),
    Condition(("-e", "r.k = s.j"), (), texts("k"), texts("j")),
    Condition(
        ("-k", "j", "-e", "s.n + 1 = r.n"),
        ("j",),
        lambda r: [r["j"] or None, number(r)],
        lambda s: [s["j"] or None, number(s, plus=1)],
    ),
    by_k("r.n < s.n", on_numbers(lambda r, s: r < s)),
    by_k("r.j <> s.j", lambda r, s: bool(r["j"] and s["j"]) and r["j"] != s["j"]),
    by_k("r.n > 0", lambda r, s: bool(r["n"]) and number(r) > 0),
    by_k("s.j IN ('x', 'xy')", lambda r, s: s["j"] in ("x", "xy")),
    by_k("NOT (r.j = 'x' AND s.j = 'y')", lambda r, s: r["j"] not in ("", "x")
         or s["j"] not in ("", "y")),
    Condition(("-e", "abs(r.n - s.n) <= 1"), residual=on_numbers(lambda r, s: abs(r - s) <= 1)),
    Condition(("-e", "r.j IS DISTINCT FROM s.j"), residual=lambda r, s: r["j"] != s["j"]),
    Condition(
        ("-e", "r.k = s.k OR r.j = s.j"),
        residual=lambda r, s: any(r[name] and r[name] == s[name] for name in "kj"),
    ),
]


def tuning(rng, sizes=ALL_SIZES):
    """Options and environment that must not change the result."""
    args = rng.choice([[], ["-S", "64K"], ["-S", "64K"], ["-S", "1M"]])
    args += [f"--parallel={rng.choice(by_variant([1, 1, 2, 3, 8], [1, 2, 3], [2, 3, 4]))}"]
    env = {
        "TPJOIN_SHRINK": shrunk(rng, sizes) if rng.random() < 0.85 else None,
        "TPJOIN_SCANNER": rng.choice(["portable", "libcsv", None, None]),
    }
    return args, {name: value for name, value in env.items() if value}


def shares(rng, count):
    """The weights of up to 39 alternatives. Every other group leaves no room for none of them."""
    cuts = [0, *sorted(rng.sample(range(1, 40), count))]
    if rng.random() < 0.5:
        cuts[-1] = 40
    if count > 1 and rng.random() < 0.1:
        cuts[1] = 0
    return [str(Decimal(high - low) / 40) for low, high in itertools.pairwise(cuts)]


def exclusive_variables(rng, stem, cells):
    """For rows with these cells in the columns of --exclusive, each one's variable and the p to
    write for it. Some complete groups are written too large, so that they must be scaled."""
    found = [None] * len(cells)
    for group in dict.fromkeys(cells):
        members = [index for index, own in enumerate(cells) if own == group]
        weights = shares(rng, len(members))
        scaled = sum(map(Decimal, weights)) == 1 and "1" not in weights and rng.random() < 0.3
        for index, weight in zip(members, weights):
            written = str(Decimal(weight) * Decimal("1.0005")) if scaled else weight
            found[index] = alternative(stem, group, index + 1, weight), written
    return found


class Case:
    """The pools that one case's relations draw from. Tick 0 and the last tick may be open ends."""

    def __init__(self, seed):
        self.seed = seed
        self.rng = rng = random.Random(seed)
        self.keys = rng.choice(KEY_POOLS)
        self.weights = rng.choice(WEIGHT_POOLS)
        self.ticks = rng.choice([3, 6, 12, 30])
        self.clock = rng.choice(CLOCKS)
        self.open_ends = rng.random() < 0.3
        self.empty_intervals = rng.random() < 0.1
        self.shared = [Variable(f"x{n}", rng.choice(self.weights)) for n in range(5)]
        self.shared[0] = self.shared[0]._replace(name=rng.choice(["x0", "x 0", "é", "x:0.1"]))

    def share_alternatives(self):
        """From now on "names" and "formulas" draw on two groups, and on names that resemble one."""
        rng = self.rng
        self.shared = [Variable(name, rng.choice(self.weights)) for name in ("g", "g#1")]
        for name, tags in (("g", ["1", "2", "01", "dog"]), ("h:x y", ["1", "é", "a#b"])):
            tags = tags[:rng.randint(2, 4)]
            self.shared += map(Variable, [name] * len(tags), shares(rng, len(tags)), tags)
        self.shared.sort(key=lambda variable: rng.random() - (variable.group() == ("g", True)) / 2)

    def time(self, tick):
        if self.open_ends and tick in (0, self.ticks):
            return "" if tick else "-infinity"
        return self.clock(tick)

    def interval(self):
        rng = self.rng
        ts = rng.randrange(self.ticks)
        if self.empty_intervals and ts and rng.random() < 0.2:
            return ts, ts
        if rng.random() < 0.08:
            return 0, self.ticks
        return ts, min(self.ticks, ts + rng.randint(1, rng.choice([1, 3, self.ticks])))

    def formula(self, depth):
        rng = self.rng
        if depth == 0 or rng.random() < 0.3:
            variable = rng.choice(self.shared)
            return negation(variable) if rng.random() < 0.2 else variable
        operands = [self.formula(depth - 1) for _ in range(rng.randint(2, 3))]
        formula = combine(rng.choice("&|"), operands)
        return negation(formula) if rng.random() < 0.2 else formula

    def lineages(self, stem, count, source):
        """`source` is "rows" (generated variables), "id", "names" or "formulas"."""
        rng = self.rng
        if source == "rows":
            return [Variable(f"{stem}{n + 1}", rng.choice(self.weights)) for n in range(count)]
        if source == "id":
            pool = [Variable(f"{stem}:{v.name}", v.weight) for v in self.shared]
        elif source == "names":
            pool = self.shared[: rng.randint(1, len(self.shared))]
        else:
            pool = [self.formula(2) for _ in range(4)]
        return [rng.choice(pool) for _ in range(count)]

    def relation(self, stem, count, source):
        """Returns the rows, and the text of a file that holds them."""
        rng = self.rng
        rows = []
        for index, lineage in enumerate(self.lineages(stem, count, source)):
            label = lineage.name.partition(":")[2] if source == "id" else f"{stem}-{index}"
            cells = rng.choice(self.keys), rng.choice(["x", "y", "xy", ""]), rng.choice(NUMBERS)
            rows.append(Row(dict(zip(COLUMNS, (*cells, label))), lineage, *self.interval()))
        return rows, self.text(rows, {"names": "ascii", "formulas": "weighted"}.get(source))

    def text(self, rows, notation):
        lines = [[*COLUMNS, "ts", "te", "p"] + ["lineage"] * bool(notation)]
        for row in rows:
            p = f"{float(probability(row.lineage)):.12g}"
            lines.append([*row.facts.values(), self.time(row.ts), self.time(row.te), p])
            lines[-1] += [spell(row.lineage, notation)] if notation else []
        return format_csv(lines)
