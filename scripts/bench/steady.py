"""The sections that show that tpjoin stays fast when one thing about a run changes."""

import os
import statistics
import time
from pathlib import Path

import measure
from bench import HOTKEY, TOP, WEBKIT, Bench
from measure import Command, Failure, line
from report import at_least, at_most, mib, note, ratio, seconds, slowdown, table


def buffer_kib(bench: Bench, full_size_mib: int) -> int:
    """It shrinks with the inputs, so that a small run spills too."""
    return max(64, round(full_size_mib * 1024 * min(1, bench.scale)))


def size(kib: int) -> str:
    return f"{kib}K" if kib % 1024 else f"{kib // 1024}M"


def growth(bench: Bench) -> None:
    """Ten times the rows"""
    rows = []
    limits: list[list[str]] = [[], ["-S", size(buffer_kib(bench, 4))]]
    for join in WEBKIT, HOTKEY:
        for limit in limits:
            name = f"`{join.kind}`" + (f", `{line(limit)}`" if limit else "")
            note(f"{name}: a tenth, all")
            both: list[Command] = [[*join.options, *limit, *bench.inputs(join.kind, n)]
                                   for n in (join.rows // 10, join.rows)]
            spilled = [mib(bench.stats(*each)["bytes_spilled"] / 2**20) for each in both]
            tenth, whole = bench.race(*(bench.tpjoin(*each) for each in both))
            rows.append([name, f"{bench.scaled(join.rows):,}", ", ".join(spilled),
                         *slowdown(tenth.seconds, whole.seconds, 14)])
    table("workload | rows a side | spilled: a tenth, all | a tenth | all | ratio | mark", rows)


def memory(bench: Bench) -> None:
    """Little memory"""
    rows = []
    for join, limit, mark in (WEBKIT, 32, 1.8), (WEBKIT, 16, None), (HOTKEY, 16, None):
        kib = buffer_kib(bench, limit)
        note(f"{join.kind}: in memory, -S {size(kib)}")
        files = bench.inputs(join.kind, join.rows)
        free, bound = bench.race(bench.tpjoin(*join.options, *files),
                                 bench.tpjoin("-S", size(kib), *join.options, *files))
        bench.same_bytes(free.output, bound.output)
        rows.append([f"`{join.kind}`, `-S {size(kib)}`",
                     *slowdown(free.seconds, bound.seconds, mark), mib(free.mib), mib(bound.mib),
                     at_most(bound.mib, kib // 1024 + 32, " MiB")])
    table("workload | in memory | with the limit | ratio | mark | memory without | memory with | "
          "mark", rows)


def serial_share(bench: Bench, *arguments: str | Path) -> str:
    """The median of what --stats says, for a tpjoin that says it."""
    runs = [bench.stats(*arguments)["seconds"] for _ in range(bench.runs)]
    if "serial" not in runs[0]:
        return "not reported"
    return f"{statistics.median(run['serial'] / run['total'] for run in runs):.1%}"


def threads(bench: Bench) -> None:
    """Two threads against one"""
    rows = []
    runs = 5 * bench.runs  # the mark is close to the most that is possible, so noise decides a few
    for join in WEBKIT, HOTKEY:
        note(f"{join.kind}: one thread, two")
        files = bench.inputs(join.kind, join.rows)
        one, two = bench.race(*(bench.tpjoin(f"--parallel={n}", *join.options, *files)
                                for n in (1, 2)), runs=runs)
        bench.same_bytes(one.output, two.output)
        gain = one.seconds / two.seconds
        rows.append([f"`{join.kind}`", seconds(one.seconds), seconds(two.seconds),
                     f"**{ratio(gain)}**", at_least(gain, 1.6),
                     serial_share(bench, "--parallel=2", *join.options, *files)])
    table(f"workload, medians of {runs} runs | one | two | times faster | mark | "
          "serial share with two", rows)


def write_uncovered(r: Path, s: Path, output: Path) -> None:
    """The anti join of a pile: all of S's rows overlap, so they cover a single interval."""
    r_rows, s_rows = ([row.split(",") for row in path.read_text().splitlines()[1:]]
                      for path in (r, s))
    first, last = min(int(row[2]) for row in s_rows), max(int(row[3]) for row in s_rows)
    with output.open("w") as out:
        out.write("key,lineage,ts,te,p\n")
        for key, name, ts, te, _ in r_rows:
            for start, end in (int(ts), min(int(te), first)), (max(int(ts), last), int(te)):
                if start < end:
                    out.write(f"{key},{name},{start},{end},1\n")


def pile(bench: Bench) -> None:
    """An anti join of certain rows that all overlap"""
    note("sort, tpjoin")
    rows = 500_000
    r, s = bench.inputs("pile", rows)
    sort = "sort -t, -k1,1 -k3,3n"
    sorting, joining = bench.race(measure.script(f"{sort} {line([r])}; {sort} {line([s])}"),
                                  bench.tpjoin("-j", "anti", "-k", "key", r, s))
    write_uncovered(r, s, bench.scratch / "expected.csv")
    count = bench.same_rows(joining.output, bench.scratch / "expected.csv")
    table("workload | rows a side | result rows | sort(1) on both files | tpjoin | ratio | mark",
          [["`pile`", f"{bench.scaled(rows):,}", f"{count:,}",
            *slowdown(sorting.seconds, joining.seconds, 1)]])


def startup(bench: Bench) -> None:
    """The paper's example"""
    command = [str(bench.binary), "-k", "Loc", f"{TOP}/datasets/a.csv", f"{TOP}/datasets/b.csv"]
    output = bench.scratch / "example.csv"
    times = []
    for _ in range(101):  # spawned directly: time(1) would take as long as the join
        with output.open("wb") as out:
            began = time.perf_counter()
            child = os.posix_spawn(command[0], command, os.environ,
                                   file_actions=[(os.POSIX_SPAWN_DUP2, out.fileno(), 1)])
            status = os.waitpid(child, 0)[1]
            times.append(time.perf_counter() - began)
        if status or output.read_text().count("\n") != 8:
            raise Failure(f"{line(command)} did not give its seven rows")
        output.unlink()
    median = statistics.median(times)
    table("command | median of 101 runs | mark | memory",
          [["`tpjoin -k Loc a.csv b.csv`", seconds(median), at_most(median * 1000, 5, " ms"),
            mib(measure.program(*command)(output).mib)]])
