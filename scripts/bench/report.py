"""Figures and tables as Markdown."""

import sys
from collections.abc import Sequence


def note(text: str) -> None:
    print(f"  {text}", file=sys.stderr)


def seconds(value: float) -> str:
    return f"{value * 1000:.3g} ms" if value < 0.1 else f"{value:.{2 if value < 10 else 1}f} s"


def mib(value: float) -> str:
    return f"{value:,.{1 if value < 10 else 0}f} MiB"


def ratio(value: float) -> str:
    return f"{value:.{2 if value < 10 else 1}f}"


def at_most(value: float, mark: float, unit: str = "") -> str:
    return f"≤ {mark:g}{unit}" + ("" if value <= mark else " **missed**")


def at_least(value: float, mark: float) -> str:
    return f"≥ {mark:g}" + ("" if value >= mark else " **missed**")


def slowdown(base: float, changed: float, mark: float | None) -> list[str]:
    """The cells for two times, their ratio and its mark."""
    return [seconds(base), seconds(changed), f"**{ratio(changed / base)}**",
            at_most(changed / base, mark) if mark else ""]


def table(header: str, rows: Sequence[Sequence[str]]) -> None:
    """`header` has the titles, separated by bars."""
    print(f"\n| {header} |\n|---|{'--:|' * header.count('|')}")
    for row in rows:
        print(f"| {' | '.join(row)} |")
    sys.stdout.flush()
