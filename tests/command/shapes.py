"""Seeded random inputs with shaping options, and the rows that those options must leave of them."""

import math
from fractions import Fraction
from typing import NamedTuple

from cases import COLUMNS, EXCLUSIVE, NUMBERS, Case, exclusive_variables
from clocks import ZERO, random_clock
from formulas import probability, spell
from oracle import Row

# The oracle takes an instant for an interval this short.
BLINK = Fraction(1, 10**30)
TIME_COLUMNS = {
    "interval": [("ts", "te"), ("start", "end")],
    "period": [("period",)],
    "duration": [("since",)],
    "instant": [("at",), ("seen",)],
    "log": [("since",)],
    "always": [()],
}
LASTING = ["interval"] * 3 + ["log", "log", "period", "duration"]
SOURCES = ["rows", "rows", "rows", "names", "id", "formulas"]
# For Examiner.table, after Case.share_alternatives. Larger tables would have too many worlds.
WITH_ALTERNATIVES = {
    "sizes": [3, 5, 8, 8, 12],
    "sources": ["exclusive"] * 3 + ["names", "formulas"],
}


class TimedCase(Case):
    def __init__(self, seed):
        super().__init__(seed)
        # Shaping, conditions and thresholds each leave out rows, so there must be more to meet.
        self.ticks = max(self.ticks, 6)
        self.keys = self.rng.sample(self.keys, min(len(self.keys), self.rng.choice([1, 2, 2, 5])))
        self.clock = random_clock(self.rng, self.ticks)

    def some_time(self):
        return self.rng.choice(self.clock.times)

    def some_length(self):
        return self.rng.choice(self.clock.lengths)

    def bounds(self, may_be_open):
        times = self.clock.times
        ts, te = (times[min(tick, len(times) - 1)] for tick in self.interval())
        if self.open_ends and may_be_open and ts < te:
            return -math.inf if ts == times[0] else ts, math.inf if te == times[-1] else te
        return ts, te


class Shape(NamedTuple):
    """What the options do to an input once its times are known."""

    where: tuple = ()  # of pairs: the text, and a test of a row
    pad: tuple = ()  # one length or two
    during: tuple = ()
    keep_times: bool = False


def random_filter(case, timed):
    time, length, clock = case.some_time(), case.some_length(), case.clock
    on_facts = [
        ("j = 'x'", lambda row: row.facts["j"] == "x"),
        ("NOT j = 'x'", lambda row: row.facts["j"] not in ("x", "")),
        ("n >= 1 OR n IS NULL", lambda row: Fraction(row.facts["n"] or 1) >= 1),
        ("p > 0.2700001", lambda row: probability(row.lineage) > Fraction("0.2700001")),
        ("p < 1 OR j = 'y'", lambda row: probability(row.lineage) < 1 or row.facts["j"] == "y"),
    ]
    on_times = [
        (f"ts >= {clock.literal(time)}", lambda row: row.ts >= time),
        (f"te <= {clock.literal(time)} OR j = 'x'",
         lambda row: row.te <= time or row.facts["j"] == "x"),
        (f"te > ts + INTERVAL '{length.text}'", lambda row: row.te > clock.add(row.ts, length)),
    ]
    return case.rng.choice(on_facts + on_times * timed)


def random_shape(case, kind):
    rng = case.rng

    def margin():
        length = case.some_length()
        return rng.choice([length, length, length, -length, ZERO])

    timed = kind != "always"
    first, last = sorted(rng.sample(case.clock.times, 2))
    return Shape(
        tuple(random_filter(case, timed) for _ in range(rng.choice([0, 0, 0, 1, 1, 2]))),
        tuple(margin() for _ in range(rng.choice([0, 0, 0, 1, 2]) * timed)),
        rng.choice([()] * 5 + [(first, last), (first, math.inf), (-math.inf, last)]),
        timed and rng.random() < 0.15,
    )


def until_next(rows, columns):
    def end(number, row):
        peers = [(other.ts, place) for place, other in enumerate(rows)
                 if all(other.facts[name] == row.facts[name] for name in columns)]
        return min((ts for ts, place in peers if (ts, place) > (row.ts, number)), default=math.inf)

    return [row._replace(te=end(number, row)) for number, row in enumerate(rows)]


class Table:
    """A random file. `kind` is one of TIME_COLUMNS, and `source` is "exclusive", or as for
    Case.lineages."""

    def __init__(self, case, stem, count, kind, source):
        rng = case.rng
        self.case, self.file, self.kind, self.source = case, stem + ".csv", kind, source
        self.time_columns = rng.choice(TIME_COLUMNS[kind])
        self.series = rng.choice([(), ("k",), ("k",), ("j",), ("j", "k")])  # of a log
        self.duration = case.some_length()
        self.rows = []
        lineages = case.lineages(stem, count, "rows" if source == "exclusive" else source)
        for index, lineage in enumerate(lineages):
            label = lineage.name.partition(":")[2] if source == "id" else f"{stem}-{index}"
            cells = rng.choice(case.keys), rng.choice(["x", "y", "xy", ""]), rng.choice(NUMBERS)
            bounds = self.bounds()
            times = [case.clock.write(time) for time in bounds]
            if kind == "period":
                times = [f"[{times[0]},{times[1]})"]
            facts = dict(zip(COLUMNS + self.time_columns, (*cells, label, *times)))
            self.rows.append(Row(facts, lineage, *bounds))
        self.written = {}  # the p of those variables whose rows may not show their weight
        if source == "exclusive":
            self.form_groups(stem)

    def form_groups(self, stem):
        rng = self.case.rng
        on_time = self.time_columns[:rng.choice([0, 0, 0, 1, 2])]
        self.exclusive = rng.choice(EXCLUSIVE) + on_time
        cells = [tuple(row.facts[name] for name in self.exclusive) for row in self.rows]
        self.written = dict(exclusive_variables(rng, stem, cells))
        self.rows = [row._replace(lineage=own) for row, own in zip(self.rows, self.written)]

    def bounds(self):
        if self.kind == "always":
            return -math.inf, math.inf
        ts, te = self.case.bounds(may_be_open=self.kind in ("interval", "period"))
        if self.kind == "duration":
            te = self.case.clock.end(ts, self.duration)
        return ts, ts if self.kind == "instant" else te

    def lines(self):
        weighted = {"names": "ascii", "formulas": "weighted"}.get(self.source)
        return [[*COLUMNS, *self.time_columns, "p"] + ["lineage"] * bool(weighted)] + [
            [*row.facts.values()]
            + [self.written.get(row.lineage) or f"{float(probability(row.lineage)):.12g}"]
            + ([spell(row.lineage, weighted)] if weighted else [])
            for row in self.rows
        ]

    def loses_alternatives(self):
        """Whether --until-next drops rows in a way that --exclusive must warn of."""
        return (self.kind == "log" and self.source == "exclusive"
                and set(self.exclusive) & set(COLUMNS) <= set(self.series)
                and any(row.ts == row.te for row in until_next(self.rows, self.series)))

    def options(self):
        """Each option's uses, as what follows its name."""
        options = {"id": ["=v"]} if self.source == "id" else {}
        if self.source == "exclusive":
            options["exclusive"] = ["=" + ",".join(self.exclusive)]
        if self.kind == "always":
            options["always"] = [""]
        elif self.kind == "log":
            options.update({"start": ["=since"], "until-next": ["=" + ",".join(self.series)]})
        elif self.kind == "duration":
            options.update(start=["=since"], duration=["=" + self.duration.text])
        elif self.time_columns == ("seen",):
            options["at"] = ["=seen"]
        return options


class Input:
    """A table as a shape leaves it. A row's facts also have its "bounds", for conditions."""

    def __init__(self, table, shape):
        self.table, self.shape, self.clock = table, shape, table.case.clock
        self.instants = table.kind == "instant" and not shape.pad
        self.columns = [*COLUMNS, *table.time_columns * shape.keep_times]
        rows = table.rows
        if table.kind == "log":
            rows = [row for row in until_next(rows, table.series) if row.ts < row.te]
        kept = [row for row in rows if all(test(row) for _, test in shape.where)]
        self.rows = [row for row in map(self.moved, kept) if row.ts < row.te]

    def moved(self, row):
        ts, te = row.ts, row.te + BLINK * self.instants
        if pad := self.shape.pad:
            ts, te = self.clock.add(ts, -pad[0]), self.clock.add(te, pad[-1])
        if during := self.shape.during:
            ts, te = max(ts, during[0]), min(te, during[1])
        return Row({**row.facts, "bounds": (ts, ts if self.instants else te)}, row.lineage, ts, te)

    def options(self):
        where, pad, during, keep_times = self.shape
        options = {**self.table.options(), "where": ["=" + text for text, _ in where]}
        if pad:
            options["pad"] = ["=" + ",".join(length.text for length in pad)]
        empty = not pad and any(row.ts == row.te for row in self.table.rows)
        if "end" in self.table.time_columns or empty and self.table.kind in LASTING:
            options["half-open"] = [""]  # against the warnings on last days and empty rows
        if during:
            bounds = (self.clock.write(time).replace("-infinity", "") for time in during)
            options["during"] = ["=" + ",".join(bounds)]
        return {**options, "keep-times": [""] * keep_times}


def arguments(rng, r, s=None):
    """The options and files. An option has its common form, its own, or one over the other."""
    sides = {"r": r.options(), "s": (s or r).options()}
    words = [f"--tz={r.clock.zone}"] * bool(r.clock.zone)
    for name in {**sides["r"], **sides["s"]}:
        uses = {side: options.get(name, []) for side, options in sides.items()}
        if not s or uses["r"] == uses["s"] and rng.random() < 0.8:
            forms = {"--": uses["r"]}
        elif name in ("pad", "during", "until-next") and all(uses.values()) and rng.random() < 0.5:
            forms = {"--s-": uses["s"], "--": uses["r"]}
        else:
            forms = {"--r-": uses["r"], "--s-": uses["s"]}
        words += [prefix + name + value for prefix, values in forms.items() for value in values]
    return words + [side.table.file for side in (r, s) if side]
