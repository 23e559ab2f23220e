"""Timing: contenders take turns, and each gets the median of its runs."""

import os
import shlex
import statistics
import subprocess
import time
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from pathlib import Path

from report import note

Command = Sequence[str | Path]
BLOCK = 1 << 20
COPIES = 3  # for the floor, in each turn


class Failure(Exception):
    """A program failed or two results differ, so no figure would mean anything."""


@dataclass
class Cost:
    seconds: float
    mib: float = 0  # peak resident memory


@dataclass
class Result(Cost):
    output: Path = Path()
    least: float = 0  # the seconds of the fastest run


# Writes its result into the given file.
Contender = Callable[[Path], Cost]


@dataclass
class Rival:
    name: str
    run: Contender
    check: Callable[[Path, Path], object]  # fails unless tpjoin's result and its own agree
    slow: bool = False  # it gets a single run


def line(command: Command) -> str:
    return shlex.join(map(str, command))


def output_of(command: Command) -> str:
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise Failure(f"status {done.returncode} from {line(command)}")
    return done.stdout.strip()


def timed(command: Command, output: Path) -> tuple[Cost, list[str]]:
    """Gives the cost and the lines of standard error."""
    # A child of Python would count Python's memory as its own; time(1) is small.
    with output.open("wb") as out:
        began = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdout=out, text=True,
                              stderr=subprocess.PIPE, env={**os.environ, "LC_ALL": "C"})
        seconds = time.perf_counter() - began
    if done.returncode:
        raise Failure(f"status {done.returncode} from {line(command)}\n{done.stderr}")
    *messages, kib = done.stderr.splitlines()
    return Cost(seconds, int(kib) / 1024), messages


def program(*command: str | Path) -> Contender:
    return lambda output: timed(command, output)[0]


def script(text: str) -> Contender:
    """Its memory is that of its largest process."""
    return program("bash", "-eo", "pipefail", "-c", text)


def copying(inputs: Sequence[Path], size: int) -> Contender:
    """The floor: one thread reads the inputs and writes `size` bytes. The least of a few tries."""
    def copy(output: Path) -> float:
        block = memoryview(bytearray(BLOCK))
        began = time.perf_counter()
        for path in inputs:
            with path.open("rb", buffering=0) as source:
                while source.readinto(block):
                    pass
        with output.open("wb", buffering=0) as out:
            left = size
            while left:
                left -= out.write(block[:left])
        seconds = time.perf_counter() - began
        output.unlink()
        return seconds
    return lambda output: Cost(min(copy(output) for _ in range(COPIES)))


def race(folder: Path, runs: int, contenders: Sequence[Contender],
         once: Container[Contender] = ()) -> list[Result]:
    """The last round's outputs stay in the folder until the next race. The contenders in `once`
    take part in that round alone."""
    for old in folder.iterdir():
        old.unlink()
    outputs = [folder / f"{n}.csv" for n in range(len(contenders))]
    costs: list[list[Cost]] = [[] for _ in contenders]
    for turn in range(1, runs + 1):
        for contender, output, own in zip(contenders, outputs, costs):
            if turn == runs or contender not in once:
                own.append(contender(output))
            if turn < runs:
                output.unlink(missing_ok=True)
        note(f"  {turn}/{runs}: " + ", ".join(f"{own[-1].seconds:.3f} s" for own in costs if own))
    return [Result(statistics.median(cost.seconds for cost in own), max(cost.mib for cost in own),
                   output, min(cost.seconds for cost in own))
            for own, output in zip(costs, outputs)]
