"""What every section works with: the inputs, the programs, and the checks on their results."""

import filecmp
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import measure
import workloads
from measure import Contender, Failure, Result, line, output_of

HERE = Path(__file__).resolve().parent
TOP = HERE.parent.parent


@dataclass(frozen=True)
class Join:
    """A workload at full size."""
    kind: str
    rows: int
    type: str
    theta: str

    @property
    def options(self) -> list[str]:
        return ["-j", self.type, "--on", self.theta]


WEBKIT = Join("webkit", 1_500_000, "left", "r.path = s.path")
METEO = Join("meteo", 50_000, "left", "r.metric = s.metric AND r.station <> s.station")
HOTKEY = Join("hotkey", 1_000_000, "anti", "r.key = s.key")


def need_packages(*names: str) -> None:
    output_of(["sh", "-c", '. "$0" && need_packages "$@"', TOP / "scripts/packages", *names])


def count_lines(path: Path) -> int:
    return int(output_of(["wc", "-l", path]).split()[0])


@dataclass
class Bench:
    binary: Path
    folder: Path  # keeps the inputs and the rivals from one run to the next
    scratch: Path
    scale: float
    seed: int
    runs: int

    # ---- Inputs

    def scaled(self, rows: int) -> int:
        return max(10, round(rows * self.scale))

    def inputs(self, kind: str, rows: int, sides: str = "rs") -> list[Path]:
        return workloads.relations(self.folder / "data", kind, self.scaled(rows), sides, self.seed)

    # ---- Programs

    def tpjoin(self, *arguments: str | Path) -> Contender:
        return measure.program(self.binary, *arguments)

    def stats(self, *arguments: str | Path) -> dict[str, Any]:
        """What --stats says of a run that is not timed, and that writes a file as the others do."""
        output = self.scratch / "stats.csv"
        _, messages = measure.timed([self.binary, "--stats=json", *arguments], output)
        output.unlink()
        return dict(json.loads(messages[-1]))

    def race(self, *contenders: Contender, runs: int | None = None) -> list[Result]:
        return measure.race(self.scratch, runs or self.runs, contenders)

    # ---- Checks

    @cached_property
    def comparer(self) -> Path:
        path = self.folder / "same_rows"
        output_of(["gcc", "-O2", "-D_GNU_SOURCE", "-o", path, HERE / "same_rows.c", "-lm"])
        return path

    def filtered(self, path: Path, script: str) -> Path:
        """What a shell script makes of a file on its standard input."""
        result = path.with_suffix(".filtered")
        measure.script(f"exec < {line([path])}; {script}")(result)
        return result

    def same_rows(self, a: Path, b: Path) -> int:
        rows = int(output_of([self.comparer, a, b]))
        if not rows:
            raise Failure("both results are empty, which shows nothing; try a larger --scale")
        return rows

    def same_bytes(self, a: Path, b: Path) -> None:
        filecmp.clear_cache()
        if not filecmp.cmp(a, b, shallow=False):
            raise Failure(f"{a} and {b} differ")
