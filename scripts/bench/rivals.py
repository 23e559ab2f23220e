"""The sections that set tpjoin against other programs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import bed_rivals
import engines
import measure
from bench import HERE, HOTKEY, METEO, TOP, WEBKIT, Bench, Join, count_lines
from engines import CLICKHOUSE, DUCKDB
from measure import Contender, Cost, Result, Rival, line
from report import at_least, at_most, mib, note, ratio, seconds, table

FEATURES = 2_000_000
BED = ["--no-header", "--start=c2", "--end=c3"]


@dataclass
class Match:
    """One row of a table: tpjoin and its rivals on the same inputs."""
    name: str
    rows: int
    inputs: Sequence[Path]
    ours: Contender
    rivals: Sequence[Rival]
    mark: float | None = None  # times faster than the fastest rival
    memory_mark: float | None = None  # as a multiple of the inputs' size


def rival_cell(rival: Rival, result: Result) -> str:
    return (f"{rival.name}: {seconds(result.seconds)}{' (one run)' if rival.slow else ''}, "
            f"{mib(result.mib)}")


def play(bench: Bench, match: Match) -> list[str]:
    note(f"{match.name}: floor, tpjoin, {', '.join(rival.name for rival in match.rivals)}")
    size = bench.race(match.ours, runs=1)[0].output.stat().st_size  # this also warms the page cache
    floor, we, *results = measure.race(
        bench.scratch, bench.runs,
        [measure.copying(match.inputs, size), match.ours, *(rival.run for rival in match.rivals)],
        once=[rival.run for rival in match.rivals if rival.slow])
    theirs = sorted(zip(match.rivals, results), key=lambda pair: pair[1].seconds)
    for rival, result in theirs:
        rival.check(we.output, result.output)

    gain = theirs[0][1].seconds / we.seconds
    share = we.mib * 2**20 / sum(path.stat().st_size for path in match.inputs)
    return [match.name, f"{bench.scaled(match.rows):,}", f"{count_lines(we.output) - 1:,}",
            seconds(we.seconds), rival_cell(*theirs[0]),
            f"**{ratio(gain)}**" + (f" ({at_least(gain, match.mark)})" if match.mark else ""),
            seconds(floor.least), ratio(we.seconds / floor.least), mib(we.mib),
            ratio(share) + (f" ({at_most(share, match.memory_mark)})" if match.memory_mark else ""),
            "; ".join(rival_cell(*other) for other in theirs[1:])]


def compare(bench: Bench, *matches: Match) -> None:
    table("workload | rows an input | result rows | tpjoin | fastest rival | times faster (mark) | "
          "floor | tpjoin ÷ floor | tpjoin's memory | memory ÷ inputs (mark) | other rivals",
          [play(bench, match) for match in matches])


def sql_match(bench: Bench, join: Join, plan: str, slow: bool = False) -> Match:
    inputs = bench.inputs(join.kind, join.rows)
    return Match(f"`{join.kind}`, {join.type}", join.rows, inputs,
                 bench.tpjoin(*join.options, *inputs),
                 [replace(engines.rival(bench, engine, plan, inputs), slow=slow)
                  for engine in (CLICKHOUSE, DUCKDB)])


def subtraction(bench: Bench, kind: str) -> Match:
    r, s = bench.inputs(kind, FEATURES)
    return Match(f"`{kind}`, subtraction", FEATURES, [r, s],
                 bench.tpjoin("-j", "anti", "-k", "c1", *BED, "--lineage=none", r, s),
                 bed_rivals.subtracting(bench, r, s, is_sorted=kind != "features"))


def headline(bench: Bench) -> None:
    """Against the fastest rival"""
    compare(bench,
            replace(sql_match(bench, WEBKIT, "webkit"), mark=8, memory_mark=1),
            replace(sql_match(bench, METEO, "meteo"), mark=20),
            replace(sql_match(bench, HOTKEY, "hotkey"), mark=30),
            replace(subtraction(bench, "features"), mark=7))


def postgres(bench: Bench) -> None:
    """Against PostgreSQL"""
    inputs = bench.inputs(WEBKIT.kind, WEBKIT.rows)

    def psql(output: Path) -> Cost:
        _, messages = measure.timed([TOP / "scripts/recipes/with-postgres",
                                     "env", "-C", inputs[0].parent,
                                     "psql", "-Xqf", HERE / "plans/postgres/webkit.sql"], output)
        version, elapsed, kib = messages[-1].split()
        rival.name = f"PostgreSQL {version}"  # only the running server knows it
        return Cost(float(elapsed), int(kib) / 1024)

    rival = Rival("PostgreSQL", psql, bench.same_rows, slow=True)
    compare(bench, Match("`webkit`, left", WEBKIT.rows, inputs,
                         bench.tpjoin(*WEBKIT.options, *inputs), [rival]))


def shapes(bench: Bench) -> None:
    """Forty columns, and sorted input"""
    compare(bench,
            sql_match(bench, replace(WEBKIT, kind="wide", rows=300_000), "wide", slow=True),
            sql_match(bench, replace(WEBKIT, kind="sorted-webkit"), "webkit", slow=True),
            subtraction(bench, "sorted-features"))


def bed(bench: Bench) -> None:
    """Episodes and counts of a BED file"""
    r, = bench.inputs("features", FEATURES, "r")
    compare(bench,
            Match("`features`, `--merge`", FEATURES, [r],
                  bench.tpjoin(*BED, "--project=c1", "--merge", "--lineage=none", r),
                  bed_rivals.merging(bench, r)),
            Match("`features`, `--count`", FEATURES, [r],
                  bench.tpjoin(*BED, "--project=c1", "--count", r), bed_rivals.counting(bench, r)))


def algebra(bench: Bench) -> None:
    """A chain and a projection"""
    step = replace(WEBKIT, rows=500_000, type="anti")
    r, s, t = bench.inputs(step.kind, step.rows, "rst")
    tpjoin = line([bench.binary, *step.options])
    hot, = bench.inputs(HOTKEY.kind, HOTKEY.rows, "r")
    compare(bench,
            Match("`webkit`, (R anti S) anti T through a pipe", step.rows, [r, s, t],
                  measure.script(f"{tpjoin} {line([r, s])} | {tpjoin} - {line([t])}"),
                  [engines.rival(bench, DUCKDB, "chain", [r, s, t])]),
            Match("`hotkey`, `--project=key`", HOTKEY.rows, [hot],
                  bench.tpjoin("--project=key", hot),
                  [engines.rival(bench, DUCKDB, "project", [hot])]))
