"""What the summaries must print, by brute force: each group, and in it each instant or episode."""

import itertools
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from formulas import any_of, at_least, probability
from oracle import Line, bounds, live


class Entry(NamedTuple):
    """One row of a result, before rounding. What it has no column for is None."""

    cells: list
    figures: list = []
    lineage: tuple = None
    ts: Fraction = None
    te: Fraction = None
    p: Fraction = None


class Batch(NamedTuple):
    """The rows of a group that hold together, or that make up an episode."""

    cells: list
    rows: list
    ts: Fraction
    te: Fraction


def entries(lines):
    return [Entry(cells, [], lineage, ts, te, probability(lineage))
            for cells, lineage, ts, te in lines]


def groups(columns, rows):
    found = defaultdict(list)
    for row in live(rows):
        found[tuple(row.facts[name] for name in columns)].append(row)
    return [(list(cells), found[cells]) for cells in sorted(found)]


def snapshots(columns, rows):
    for cells, members in groups(columns, rows):
        for ts, te in itertools.pairwise(bounds(members)):
            if holding := [row for row in members if row.ts <= ts < row.te]:
                yield Batch(cells, holding, ts, te)


def episodes(columns, rows, clock, gap):
    for cells, members in groups(columns, rows):
        while members:
            taken = [members.pop(0)]
            while members and members[0].ts <= clock.add(max(row.te for row in taken), gap):
                taken.append(members.pop(0))
            yield Batch(cells, taken, taken[0].ts, max(row.te for row in taken))


def disjunction(batch):
    return Line(batch.cells, any_of(row.lineage for row in batch.rows), batch.ts, batch.te)


def tally(batch, count, sums, least):
    chances = [probability(row.lineage) for row in batch.rows]
    figures = [sum(chances)] * count + [
        sum(p * Fraction(row.facts[name] or 0) for p, row in zip(chances, batch.rows))
        for name in sums
    ]
    p = at_least(least, [row.lineage for row in batch.rows])
    return Entry(batch.cells, figures, None, batch.ts, batch.te, p)


def pieces(entry, clock, every):
    """The buckets in which an entry lies, each with the length that lies there."""
    if not every:
        yield (None, None), entry.te - entry.ts
    time = entry.ts
    while every and time < entry.te:
        start, end = clock.bucket(time, every)
        yield (start, end), min(end, entry.te) - time
        time = end


def totals(printed, clock, unit, every):
    terms = defaultdict(list)
    for entry in printed:
        for bucket, length in pieces(entry, clock, every):
            values = [1, entry.p, *entry.figures]
            terms[tuple(entry.cells), bucket].append([Fraction(length) / unit * v for v in values])
    return [Entry(list(cells), [sum(column) for column in zip(*rows)], None, *bucket)
            for (cells, bucket), rows in terms.items()]
