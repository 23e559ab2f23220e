"""The section on --shuffle: what dividing all the work costs, and how short it makes a run."""

import resource
import shutil
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench import WEBKIT, Bench
from measure import Failure
from report import at_most, mib, note, ratio, seconds, table

ROWS = 6_000_000
SHARDS = 64
NUMBERS = range(1, SHARDS + 1)
WORK_MARK = 3
PATH_MARK = 0.1
WHOLE, PLAIN = "one run", f"{SHARDS} shards without a shuffle"
PLAN, MAPS, AUDIT, REDUCES = "plan", f"{SHARDS} map tasks", "audit", f"{SHARDS} reduce tasks"
STAGES = PLAN, MAPS, AUDIT, REDUCES


@dataclass
class Task:
    seconds: float
    processor: float
    mib: float


Round = dict[str, list[Task]]


def processor_seconds() -> float:
    """Of all the children that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def append_rows(part: Path, gathered: Path) -> None:
    with part.open("rb") as rows, gathered.open("ab") as out:
        if out.tell():
            rows.readline()
        shutil.copyfileobj(rows, out)
    part.unlink()


def run_round(bench: Bench, files: Sequence[Path], check: bool) -> tuple[Round, int]:
    """Runs every task once. Gives their costs and the bytes of the intermediate files."""
    folder = bench.scratch / "shuffle"
    whole, part, gathered, printed = (
        bench.scratch / name for name in ("whole.csv", "part.csv", "gathered.csv", "printed"))

    def task(*options: str, output: Path = printed) -> Task:
        output.unlink(missing_ok=True)
        before = processor_seconds()
        cost = bench.tpjoin(*options, "--parallel=1", "--format=csv", *WEBKIT.options,
                            *files)(output)
        return Task(cost.seconds, processor_seconds() - before, cost.mib)

    def step(name: str) -> Task:
        return task(f"--shuffle={folder}", f"--step={name}")

    def shards(*options: str) -> list[Task]:
        tasks = []
        gathered.unlink(missing_ok=True)
        for i in NUMBERS:
            tasks.append(task(*options, f"--shard={i}/{SHARDS}", output=part))
            if check:
                append_rows(part, gathered)
        if check:
            bench.same_rows(whole, gathered)
            gathered.unlink()
        return tasks

    costs = {WHOLE: [task(output=whole)], PLAN: [step(f"plan:{SHARDS}")]}
    if printed.read_text().split() != [*(f"map:{i}" for i in NUMBERS), "audit"]:
        raise Failure("tpjoin does not plan to shuffle this join")
    costs[MAPS] = [step(f"map:{i}") for i in NUMBERS]
    costs[AUDIT] = [step("audit")]
    costs[REDUCES] = shards(f"--shuffle={folder}")
    if check:
        costs[PLAIN] = shards()
    size = sum(path.stat().st_size for path in folder.iterdir())
    shutil.rmtree(folder)
    return costs, size


def typical(runs: Sequence[Task]) -> Task:
    return Task(statistics.median(run.seconds for run in runs),
                statistics.median(run.processor for run in runs), max(run.mib for run in runs))


def shuffle(bench: Bench) -> None:
    """A shuffle into 64 shards"""
    files = bench.inputs(WEBKIT.kind, ROWS)
    rounds = []
    for turn in range(1, bench.runs + 1):
        note(f"{turn}/{bench.runs}: the whole, then every task")
        costs, size = run_round(bench, files, check=turn == bench.runs)
        rounds.append(costs)
    tasks = {name: [typical(runs) for runs in zip(*(one[name] for one in rounds if name in one))]
             for name in rounds[-1]}
    work = {name: sum(task.processor for task in own) for name, own in tasks.items()}
    slowest = {name: max(task.seconds for task in own) for name, own in tasks.items()}

    table(f"`webkit`, {bench.scaled(ROWS):,} rows a side, one thread | processor time"
          " | slowest task | memory",
          [[name + " (one run each)" * (name == PLAIN), seconds(work[name]), seconds(slowest[name]),
            mib(max(task.mib for task in own))] for name, own in tasks.items()])

    all_work = sum(work[name] for name in STAGES) / work[WHOLE]
    path = (slowest[MAPS] + slowest[REDUCES]) / slowest[WHOLE]
    full_path = sum(slowest[name] for name in STAGES) / slowest[WHOLE]
    text = sum(file.stat().st_size for file in files)
    table("over one run | shuffled | mark | without a shuffle", [
        ["processor time of all tasks", f"**{ratio(all_work)}**", at_most(all_work, WORK_MARK),
         ratio(work[PLAIN] / work[WHOLE])],
        ["slowest map task plus slowest reduce task", f"**{path:.3f}**", at_most(path, PATH_MARK),
         f"{slowest[PLAIN] / slowest[WHOLE]:.3f}"],
        ["the same with the plan and the audit", f"{full_path:.3f}", "", ""]])
    print(f"\nThe inputs have {mib(text / 2**20)}, the intermediate files {mib(size / 2**20)}, "
          f"and the result {mib((bench.scratch / 'whole.csv').stat().st_size / 2**20)}.")
