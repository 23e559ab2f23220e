"""What tpjoin must print, by brute force: each row against each row, instant by instant.

Times are exact numbers or infinite here; the caller spells them. Nothing changes between one bound
and the next, so the bounds stand for all instants. Where the definitions leave a choice:
- a window that spans a change of rows with the same set of lineages is spelled as at its start;
- an overlapping row is `r & s` in every join, and a negating window of S is `s & !(r1 | r2)`;
- a union's operands are R's and then S's, each once.
"""

import itertools
from typing import Callable, NamedTuple

from formulas import any_of, both, negation, probability

JOINS = ("inner", "left", "right", "full", "anti", "semi")
SET_OPERATIONS = ("union", "intersect", "except")


class Row(NamedTuple):
    facts: dict
    lineage: tuple
    ts: int
    te: int


class Condition(NamedTuple):
    """θ, once for the command line and once in Python. A key is a list, with None for NULL."""

    args: tuple
    using: tuple = ()  # the columns that appear once
    r_key: Callable = lambda r: []
    s_key: Callable = lambda s: []
    residual: Callable = lambda r, s: True

    def holds(self, r, s):
        key = self.r_key(r)
        return None not in key and key == self.s_key(s) and self.residual(r, s)

    def mirror(self):
        return self._replace(
            r_key=self.s_key, s_key=self.r_key, residual=lambda s, r: self.residual(r, s)
        )


class Window(NamedTuple):
    kind: str  # U, O or N
    outer: Row
    inner_facts: dict  # empty unless the kind is O
    inner_lineage: tuple  # None if the kind is U
    ts: int
    te: int


class Line(NamedTuple):
    """One row of a result."""

    cells: list
    lineage: tuple
    ts: int
    te: int


def key_order(key):
    """NULL first. Python orders text by code point, which is the byte order of its UTF-8."""
    return [(part is not None, part) for part in key]


def live(rows):
    """The rows that can hold, by start and then row number."""
    kept = [row for row in rows if row.ts < row.te and probability(row.lineage) > 0]
    return sorted(kept, key=lambda row: row.ts)


def lineages_at(rows, instant):
    return [row.lineage for row in rows if row.ts <= instant < row.te]


def bounds(rows):
    return sorted({time for row in rows for time in (row.ts, row.te)})


def stretches(times, state):
    """The maximal intervals between these times over which state(instant) stays the same."""
    for _, group in itertools.groupby(itertools.pairwise(times), lambda step: state(step[0])):
        run = list(group)
        yield run[0][0], run[-1][1]


def overlap(row, other):
    return other.ts < row.te and row.ts < other.te


def windows_of_row(row, matching):
    found = [
        Window("O", row, other.facts, other.lineage, max(row.ts, other.ts), min(row.te, other.te))
        for other in matching
        if overlap(row, other)
    ]
    for ts, te in stretches(bounds([row, *found]), lambda t: set(lineages_at(matching, t))):
        holding = lineages_at(matching, ts)
        kind, lineage = ("N", any_of(holding)) if holding else ("U", None)
        found.append(Window(kind, row, {}, lineage, ts, te))
    return sorted(found, key=lambda window: (window.ts, window.kind != "O"))


def matches(outer, inner, condition):
    """Each row of `outer`, in the order of the output, with the rows of `inner` that it meets."""
    inner = live(inner)
    for row in sorted(live(outer), key=lambda row: key_order(condition.r_key(row.facts))):
        met = [other for other in inner if overlap(row, other)]
        yield row, [other for other in met if condition.holds(row.facts, other.facts)]


def windows(outer, inner, condition, kinds):
    """The windows of these kinds, of `outer` against `inner`, in the order of the output."""
    for row, matching in matches(outer, inner, condition):
        yield from (window for window in windows_of_row(row, matching) if window.kind in kinds)


def paired_cells(columns, using, r_facts, s_facts, s_columns=None):
    r_facts = r_facts or {name: s_facts[name] for name in using}
    return [r_facts.get(name, "") for name in columns] + [
        s_facts.get(name, "") for name in s_columns or columns if name not in using
    ]


def join(kind, columns, r, s, condition, s_columns=None):
    """The lines of a join, impossible ones too. S has R's fact columns, unless it has others."""
    r_kinds = {"inner": "O", "right": "", "anti": "UN", "semi": "N"}.get(kind, "UON")
    s_kinds = {"right": "UON", "full": "UN"}.get(kind, "")

    def line(window, mirrored):
        facts = (window.outer.facts, window.inner_facts)
        lineages = (window.outer.lineage, window.inner_lineage)
        if window.kind == "U":
            lineage = lineages[0]
        elif window.kind == "N" and kind != "semi":
            lineage = both(lineages[0], negation(lineages[1]))
        else:
            lineage = both(*(lineages[::-1] if mirrored else lineages))
        r_facts, s_facts = facts[::-1] if mirrored else facts
        cells = paired_cells(columns, condition.using, r_facts, s_facts, s_columns)
        width = len(columns) if kind in ("anti", "semi") else len(cells)
        return Line(cells[:width], lineage, window.ts, window.te)

    return [line(window, False) for window in windows(r, s, condition, r_kinds)] + [
        line(window, True) for window in windows(s, r, condition.mirror(), s_kinds)
    ]


def whole_rows(kind, columns, r, s, condition):
    """The lines of a semi or anti join under --whole, impossible ones too."""
    lines = []
    for row, matching in matches(r, s, condition):
        lineage = row.lineage
        if matching:
            some = any_of(other.lineage for other in matching)
            lineage = both(lineage, some if kind == "semi" else negation(some))
        if matching or kind == "anti":
            lines.append(Line([row.facts[name] for name in columns], lineage, row.ts, row.te))
    return lines


def set_operation(operation, columns, r, s):
    """The lines of a set operation on these columns, impossible ones too."""

    def fact(row):
        return tuple(row.facts[name] for name in columns)

    r, s = live(r), live(s)
    lines = []
    for cells in sorted({fact(row) for row in r + s}):
        sides = [[row for row in rows if fact(row) == cells] for rows in (r, s)]

        def operands(instant):
            left, right = (lineages_at(rows, instant) for rows in sides)
            return (left + right, []) if operation == "union" else (left, right)

        instants = bounds(sides[0] + sides[1])
        for ts, te in stretches(instants, lambda t: [set(side) for side in operands(t)]):
            left, right = operands(ts)
            if left and right:
                other = any_of(right) if operation == "intersect" else negation(any_of(right))
                lines.append(Line(list(cells), both(any_of(left), other), ts, te))
            elif left and operation != "intersect":
                lines.append(Line(list(cells), any_of(left), ts, te))
    return lines


def projection(columns, rows):
    return set_operation("union", columns, rows, [])


def header(facts, reserved=("lineage", "ts", "te", "p")):
    """The facts' names made unique, and then the reserved ones."""
    names = []
    for fact in facts:
        candidates = itertools.chain([fact], (f"{fact}_{n}" for n in itertools.count(2)))
        names.append(next(name for name in candidates if name not in (*names, *reserved)))
    return names + list(reserved)
