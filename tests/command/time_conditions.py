"""Random conditions on the bounds of two shaped inputs, once as text and once in Python.

Infinity minus infinity is NaN here, which fails every comparison as NULL does.
"""

from fractions import Fraction


def shared(r, s):
    return min(r[1], s[1]) - max(r[0], s[0])


def on_bounds(case):
    """The text, and a test of the pairs (ts, te) of the two rows."""
    clock, time, length = case.clock, case.some_time(), case.some_length()
    span = case.rng.choice([other for other in clock.lengths if not other.months])
    written = span.text if span.text.replace(".", "").isdigit() else f"INTERVAL '{span.text}'"
    return case.rng.choice([
        ("s.ts >= r.ts AND s.te <= r.te", lambda r, s: s[0] >= r[0] and s[1] <= r[1]),
        ("r.ts = s.ts", lambda r, s: r[0] == s[0]),
        ("r.te <> s.te", lambda r, s: r[1] != s[1]),
        ("s.ts BETWEEN r.ts AND r.te", lambda r, s: r[0] <= s[0] <= r[1]),
        (f"s.ts < {clock.literal(time)}", lambda r, s: s[0] < time),
        (f"{clock.literal(time)} <= r.te", lambda r, s: time <= r[1]),
        (f"overlap() >= {written}", lambda r, s: shared(r, s) >= span.fixed),
        (f"2 * overlap() < {written} * 3", lambda r, s: 2 * shared(r, s) < span.fixed * 3),
        ("overlap() >= 0.5 * (r.te - r.ts)",
         lambda r, s: shared(r, s) >= Fraction(1, 2) * (r[1] - r[0])),
        ("overlap() > (s.te - s.ts) / 4", lambda r, s: 4 * shared(r, s) > s[1] - s[0]),
        (f"abs(r.ts - s.ts) <= {written}", lambda r, s: abs(r[0] - s[0]) <= span.fixed),
        (f"NOT r.te - s.te > {written}", lambda r, s: r[1] - s[1] <= span.fixed),
        ("r.te - s.te IS NOT NULL", lambda r, s: r[1] - s[1] == r[1] - s[1]),
        (f"s.ts >= r.ts + INTERVAL '{length.text}'", lambda r, s: s[0] >= clock.add(r[0], length)),
        (f"s.te - INTERVAL '{length.text}' <= r.ts", lambda r, s: clock.add(s[1], -length) <= r[0]),
    ])


def with_time(case, condition, r, s):
    """The condition, and one on time. The bounds may go by the names of their own columns."""
    text, test = on_bounds(case)
    for side, table in (("r.", r.table), ("s.", s.table)):
        by_name = table.kind != "period" and case.rng.random() < 0.5
        for bound, name in zip(("ts", "te"), table.time_columns * by_name):
            text = text.replace(side + bound, f'{side}"{name}"')
    return condition._replace(
        args=(*condition.args, "-e", text),
        residual=lambda r, s: condition.residual(r, s) and test(r["bounds"], s["bounds"]),
    )
