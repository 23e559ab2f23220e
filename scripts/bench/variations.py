"""The section that changes one ordinary thing about the webkit run: how it is read or written."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import measure
from bench import WEBKIT, Bench
from measure import Contender, Cost, line
from report import note, slowdown, table

# Each makes of the plain result what a variation must give.
WITH_MARK = r"printf '\xef\xbb\xbf'; cat"
WITH_QUOTES = r"""awk -F, -v OFS=, '
    NR > 1 { for (i = 1; i <= 2; i++) if ($i != "") $i = "\"" $i "\"\"\"" }
    { print }'"""
AS_JSON = r"""awk -F, '
    NR == 1 { for (i = 1; i <= 6; i++) name[i] = (i == 1 ? "{\"" : ",\"") $i "\":"; next }
    { print name[1] "\"" $1 "\"" name[2] ($2 == "" ? "null" : "\"" $2 "\"") name[3] "\"" $3 "\"" \
            name[4] $4 name[5] $5 name[6] $6 "}" }'"""


@dataclass
class Variation:
    name: str
    mark: float | None
    run: Contender
    check: Callable[[Path, Path], object]  # takes the plain result and its own


def outputs(bench: Bench) -> list[Variation]:
    arguments: list[str | Path] = [*WEBKIT.options, *bench.inputs("webkit", WEBKIT.rows)]

    def packing(output: Path) -> Cost:
        packed = output.with_suffix(".csv.gz")
        cost = bench.tpjoin("-o", packed, *arguments)(output)
        packed.rename(output)
        return cost

    return [
        Variation("into a pipe, which `cat` copies to the file", 1.3,
                  measure.script(f"{line([bench.binary, *arguments])} | cat"), bench.same_bytes),
        Variation("`-f jsonl`", 1.4, bench.tpjoin("-f", "jsonl", *arguments),
                  lambda plain, own: bench.same_bytes(bench.filtered(plain, AS_JSON), own)),
        Variation("`-f excel`", 1.4, bench.tpjoin("-f", "excel", *arguments),
                  lambda plain, own: bench.same_bytes(bench.filtered(plain, WITH_MARK), own)),
        Variation("gzip out", 2.2, packing,
                  lambda plain, own: bench.same_bytes(plain, bench.filtered(own, "gzip -d")))]


def inputs(bench: Bench) -> list[Variation]:
    def reading(kind: str, theta: str = WEBKIT.theta) -> Contender:
        return bench.tpjoin("-j", WEBKIT.type, "--on", theta, *bench.inputs(kind, WEBKIT.rows))

    def same_in_minutes(plain: Path, own: Path) -> None:
        """Times without seconds give another result: that of the integers, rounded likewise."""
        reading("minutes")(plain)
        bench.same_rows(plain, own)

    folded = "lower(s.path) = lower(r.path)"
    return [
        Variation("gzip in", 1.5, reading("gzip"), bench.same_bytes),
        Variation("a doubled quote in every row", 1.4, reading("doubled"),
                  lambda plain, own: bench.same_bytes(bench.filtered(plain, WITH_QUOTES), own)),
        Variation("times like `31/12/2024 09:30`", 1.4, reading("dayfirst"), same_in_minutes),
        Variation("ISO timestamps", 1.5, reading("iso"), bench.same_rows),
        Variation("quoted text and CRLF", 1.5, reading("quoted"), bench.same_bytes),
        Variation(f"`{folded}`", 2, reading("webkit", folded), bench.same_rows)]


def variations(bench: Bench) -> None:
    """Ordinary variations of webkit"""
    plain = bench.tpjoin(*WEBKIT.options, *bench.inputs("webkit", WEBKIT.rows))
    rows = []
    for variation in outputs(bench) + inputs(bench):
        note(f"plain, {variation.name}")
        base, changed = bench.race(plain, variation.run)
        variation.check(base.output, changed.output)
        rows.append([variation.name, *slowdown(base.seconds, changed.seconds, variation.mark)])
    table("change | plain | changed | ratio | mark", rows)
