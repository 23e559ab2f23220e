"""The sections on rows that all overlap, where time or memory could grow out of proportion."""

import itertools
import subprocess
from pathlib import Path

import engines
from bench import Bench, count_lines
from measure import Command
from report import at_most, mib, note, ratio, seconds, slowdown, table

ROWS = 100_000
PATIENCE = 30  # seconds
CONDITIONS = ["s.kind = 'rare'", "r.kind = 'absent'", "r.x BETWEEN s.x - 5 AND s.x + 5",
              "abs(r.x - s.x) <= 3", "r.x < s.y"]


def finishes(command: Command) -> bool:
    try:
        subprocess.run(command, stdout=subprocess.DEVNULL, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return False
    return True


def cliffs(bench: Bench) -> None:
    """Conditions that few pairs meet, on ten times the rows"""
    few, many = (bench.inputs("crowd", rows) for rows in (ROWS // 10, ROWS))
    rows = []
    for condition in CONDITIONS:
        note(f"{condition}: a tenth, all")
        theta = f"r.k = s.k AND {condition}"
        small, large = (bench.tpjoin("--on", theta, *files) for files in (few, many))
        if finishes([bench.binary, "--on", theta, *many]):
            tenth, whole = bench.race(small, large)
            cells = [f"{count_lines(whole.output) - 1:,}",
                     *slowdown(tenth.seconds, whole.seconds, 20)]
        else:
            tenth, = bench.race(small)
            cells = ["", seconds(tenth.seconds), f"over {PATIENCE} s", "", "≤ 20 **missed**"]
        expected = bench.scratch / "expected.csv"
        engines.rival(bench, engines.DUCKDB, "crowd", few, theta).run(expected)
        bench.same_rows(tenth.output, expected)
        rows.append([f"`{condition}`", f"{bench.scaled(ROWS):,}", *cells])
    table("`crowd`, left, `r.k = s.k AND` | rows a side | result rows | a tenth | all | ratio | "
          "mark", rows)


def held(bench: Bench) -> None:
    """Rows that hold together, with one thread and with eight"""
    first = bench.folder / "first.csv"
    with bench.inputs("crowd", ROWS)[0].open() as lines:
        first.write_text(next(lines) + next(lines))
    queries: dict[str, list[str | Path]] = {
        "the anti join of one row": ["-j", "anti", "-k", "k", first],
        "`--project=k`": ["--project=k"]}
    rows = []
    for kind, (name, arguments) in itertools.product(("crowd", "linked"), queries.items()):
        note(f"{kind}, {name}: one thread, eight")
        s, = bench.inputs(kind, ROWS, "s")
        one, eight = bench.race(*(bench.tpjoin(f"--parallel={n}", "--lineage=none", *arguments, s)
                                  for n in (1, 8)), runs=1)
        bench.same_bytes(one.output, eight.output)
        growth = eight.mib / one.mib
        rows.append([f"`{kind}`, {name}", f"{bench.scaled(ROWS):,}", seconds(one.seconds),
                     seconds(eight.seconds), mib(one.mib), mib(eight.mib), f"**{ratio(growth)}**",
                     at_most(growth, 2)])
    table("workload, one run each | rows | time, one | time, eight | memory, one | memory, eight | "
          "ratio of memory | mark", rows)
