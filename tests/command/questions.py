"""Seeded random operations on shaped inputs: their options, and the oracle's answers."""

from fractions import Fraction
from typing import NamedTuple

import figures
import oracle
import summaries
from clocks import UNITS, ZERO
from summaries import Entry

INTERVAL_NAMES = {"ts", "te", "start", "end", "period"}


class Printing(NamedTuple):
    """The output options."""

    notation: str = "ascii"
    precision: int = 12
    keep_zero: bool = False
    least: str = "0"

    def args(self):
        words = (f"--lineage={self.notation}", f"--precision={self.precision}", "--keep-zero",
                 f"--min-p={self.least}")
        return [word for word, value, usual in zip(words, self, Printing()) if value != usual]

    def verdicts(self, entry):
        return {(entry.p > 0 or self.keep_zero) and Fraction(text) >= Fraction(self.least)
                for text in figures.of_chance(entry.p, self.precision)}

    def settled(self, entries):
        """These options, less a --min-p that lies on the border between two spellings of a p."""
        in_doubt = any(len(self.verdicts(entry)) > 1 for entry in entries)
        return self._replace(least="0") if in_doubt else self

    def kept(self, entries):
        return [entry for entry in entries if self.verdicts(entry) == {True}]


def random_printing(rng):
    return Printing(
        rng.choice(["ascii", "ascii", "unicode", "weighted", "weighted", "none"]),
        rng.choice([12, 12, 12, 1, 2, 3, 9]),
        rng.random() < 0.25,
        rng.choice(["0"] * 16 + ["0.1", "0.1", "0.25", "0.5", "1"]),
    )


class Question(NamedTuple):
    args: list  # without those of the inputs and of printing
    printing: Printing
    facts: list  # the names of the columns before the lineage, the times and p
    rest: list  # those of the others
    answer: list  # of entries
    fuses: bool = False  # touching entries that print alike are one row

    def header(self):
        facts = self.facts
        if "at" in self.rest:
            facts = [name + "_2" * (name in INTERVAL_NAMES) for name in facts]
        rest = self.rest[self.printing.notation == "none" and "lineage" in self.rest:]
        return oracle.header(facts, rest)


def with_lineage(args, printing, facts, lines, instants=False):
    entries = summaries.entries(lines)
    printing = printing.settled(entries)
    times = ["at"] if instants else ["ts", "te"]
    return Question(args, printing, facts, ["lineage", *times, "p"], printing.kept(entries))


def join(kind, r, s, condition, printing):
    facts = list(r.columns)
    if kind not in ("anti", "semi"):
        facts += [name for name in s.columns if name not in condition.using]
    lines = oracle.join(kind, r.columns, r.rows, s.rows, condition, s.columns)
    args = ["-j", kind, *condition.args, "--no-key-warning"]
    return with_lineage(args, printing, facts, lines, r.instants or s.instants)


def whole_rows(kind, r, s, condition, printing):
    lines = oracle.whole_rows(kind, r.columns, r.rows, s.rows, condition)
    args = ["-j", kind, "--whole", *condition.args, "--no-key-warning"]
    return with_lineage(args, printing, r.columns, lines, r.instants)


def summary(case, columns, rows, printing, summable=("n",)):
    """A projection with any of the options that go before --total, or with none."""
    rng = case.rng
    args = ["--project=" + ",".join(columns)]
    gap = rng.choice([None, None, None, ZERO, case.some_length(), case.some_length()])
    if gap:
        args.append("--merge" if gap == ZERO else f"--merge={gap.text}")
        batches = summaries.episodes(columns, rows, case.clock, gap)
    else:
        batches = summaries.snapshots(columns, rows)

    count, least = rng.random() < 0.4, rng.choice([0] * 10 + [1, 2, 2, 2, 3, 4])
    sums = [name for name in summable if rng.random() < 0.3]
    if not (count or sums or least):
        lines = map(summaries.disjunction, batches) if gap else oracle.projection(columns, rows)
        return with_lineage(args, printing, list(columns), lines)
    args += [f"--sum={name}" for name in sums] + ["--count"] * count
    args += [f"--at-least={least}"] * bool(least)
    entries = [summaries.tally(batch, count, sums, least or 1) for batch in batches]
    printing = printing.settled(entries)
    names = [*columns, *["count"] * count, *(f"sum_{name}" for name in sums)]
    return Question(args, printing, names, ["ts", "te", "p"], printing.kept(entries), fuses=True)


def total(case, columns, question):
    """The totals of a summary or a projection on these columns."""
    rng, clock = case.rng, case.clock
    unit = rng.choice([None, rng.choice([*clock.units] or [None])])
    every = rng.choice([None, case.some_length()])
    args = question.args + [f"--total={unit}" if unit else "--total"]
    added = [f"total_{name.removeprefix('sum_')}" for name in question.facts[len(columns):]]
    answer = summaries.totals(question.answer, clock, UNITS[unit] if unit else clock.unit, every)
    if every:
        args.append(f"--every={every.text}")
    elif not columns and not answer:
        answer = [Entry([], [0] * (2 + len(added)))]
    names = [*columns, "length", "expected_length", *added]
    return Question(args, question.printing, names, ["ts", "te"] * bool(every), answer)
