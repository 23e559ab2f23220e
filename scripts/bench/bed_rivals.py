"""How BEDOPS and bedtools subtract, merge and count, and how their results are checked.

Both sort with BEDOPS's sort-bed, which is faster than sort(1).
"""

from collections.abc import Callable
from pathlib import Path

import measure
from bench import Bench, need_packages
from measure import Failure, Rival, line, output_of

# Each turns tpjoin's result into sorted BED. A row that is not certain becomes a line that differs.
AWK = """awk -v OFS='\\t' 'NR > 1 {{ print $1, $(NF - 2), $(NF - 1){} ($NF == 1 ? "" : "?") }}'"""
INTERVALS = AWK.format("") + " | sort-bed -"
LABELLED = AWK.format(", $2") + " | sort-bed -"
# Joins neighbours that have the same count.
FUSED = """awk -v OFS='\\t' '
    $1 == chrom && $2 == end && $4 == count { end = $3; next }
    NR > 1 { print chrom, start, end, count }
    { chrom = $1; start = $2; end = $3; count = $4 }
    END { print chrom, start, end, count }'"""
# The length of each chromosome, which genomecov must be told.
SIZES = r"""$3 > size[$1] { size[$1] = $3 } END { for (c in size) print c "\t" size[c] }"""


def names() -> tuple[str, str]:
    """BEDOPS and bedtools with their versions, once they are installed."""
    need_packages("bedops", "bedtools")
    words = output_of(["bedops", "--version"]).split()
    return (f"BEDOPS {words[words.index('version:') + 1]}",
            output_of(["bedtools", "--version"]).replace(" v", " "))


def same_after(bench: Bench, ours: str, theirs: str = "cat") -> Callable[[Path, Path], None]:
    """The check that two scripts make the same bytes of the two results."""
    def check(our_result: Path, their_result: Path) -> None:
        expected = bench.filtered(their_result, theirs)
        if not expected.stat().st_size:
            raise Failure(f"{their_result} is empty, which shows nothing; try a larger --scale")
        bench.same_bytes(bench.filtered(our_result, ours), expected)
    return check


def sorting(path: Path) -> str:
    return f"<(sort-bed {line([path])})"


def subtracting(bench: Bench, r: Path, s: Path, is_sorted: bool) -> list[Rival]:
    bedops, bedtools = names()
    a, b = (line([path]) if is_sorted else sorting(path) for path in (r, s))
    # BEDOPS does less: it drops the names, and merges the rows of its result that meet.
    return [Rival(bedops, measure.script(f"bedops --difference {a} {b}"),
                  same_after(bench, f"{INTERVALS} | bedops --merge -")),
            Rival(bedtools, measure.script(f"bedtools subtract -sorted -a {a} -b {b}"),
                  same_after(bench, LABELLED, "sort-bed -"))]


def merging(bench: Bench, r: Path) -> list[Rival]:
    bedops, bedtools = names()
    check = same_after(bench, INTERVALS)
    return [Rival(bedops, measure.script(f"bedops --merge {sorting(r)}"), check),
            Rival(bedtools, measure.script(f"bedtools merge -i {sorting(r)}"), check)]


def counting(bench: Bench, r: Path) -> list[Rival]:
    bedops, bedtools = names()
    sizes, kept = bench.folder / "genome", line([bench.scratch / "sorted.bed"])
    measure.program("awk", SIZES, r)(sizes)
    check = same_after(bench, LABELLED, FUSED)
    return [Rival(bedops, measure.script(
                f"sort-bed {line([r])} > {kept}; bedops --partition {kept} | "
                f"bedmap --delim '\\t' --echo --count - {kept}; rm {kept}"), check),
            Rival(bedtools, measure.script(
                f"bedtools genomecov -bg -i {sorting(r)} -g {line([sizes])}"), check, slow=True)]
