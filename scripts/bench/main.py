"""The benchmark's command line. scripts/bench/run builds tpjoin, then calls this."""

import argparse
import os
import platform
import re
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import cliffs
import rivals
import shards
import shuffle
import steady
import variations
from bench import Bench
from measure import Failure, output_of
from report import note

SECTIONS: dict[str, Callable[[Bench], None]] = {
    "headline": rivals.headline,
    "postgres": rivals.postgres,
    "shapes": rivals.shapes,
    "bed": rivals.bed,
    "algebra": rivals.algebra,
    "variations": variations.variations,
    "cliffs": cliffs.cliffs,
    "held": cliffs.held,
    "growth": steady.growth,
    "memory": steady.memory,
    "threads": steady.threads,
    "pile": steady.pile,
    "startup": steady.startup,
    "shards": shards.shards,
    "shuffle": shuffle.shuffle,
}


def parse_arguments() -> argparse.Namespace:
    listing = "".join(f"\n  {name:12}{section.__doc__}" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser(
        prog="scripts/bench/run", formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Prints Markdown tables, and its progress on standard error.",
        epilog=f"sections, all by default:{listing}")
    parser.add_argument("--scale", type=float, default=1, metavar="X",
                        help="multiplies the numbers of rows; the marks are meant for 1")
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="default: 1")
    parser.add_argument("--runs", type=int, default=3, metavar="N",
                        help="runs for each median; default: 3")
    parser.add_argument("sections", nargs="*", metavar="SECTION")
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"there is no section '{name}'; choose from {', '.join(SECTIONS)}")
    if not 0 < arguments.scale < float("inf") or arguments.runs < 1:
        parser.error("--scale and --runs must be positive")
    return arguments


def describe(bench: Bench) -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    file_system = output_of(["df", "--output=fstype", bench.scratch]).split()[-1]
    return (f"{output_of([bench.binary, '--version']).splitlines()[0]} on "
            f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else platform.machine()}, "
            f"{memory:.0f} GiB, {file_system}, {platform.freedesktop_os_release()['PRETTY_NAME']}. "
            f"Scale {bench.scale:g}, seed {bench.seed}, medians of {bench.runs} runs.")


def main() -> None:
    arguments = parse_arguments()
    folder = Path(os.environ["BUILD"]) / "bench"
    bench = Bench(Path(os.environ["TPJOIN"]), folder, Path(tempfile.mkdtemp("", "out-", folder)),
                  arguments.scale, arguments.seed, arguments.runs)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        print(describe(bench))
        for name in arguments.sections or SECTIONS:
            print(f"\n### {SECTIONS[name].__doc__}", flush=True)
            began = time.monotonic()
            SECTIONS[name](bench)
            note(f"{name} took {time.monotonic() - began:.0f} s")
    except Failure as failure:
        sys.exit(f"scripts/bench/run: {failure}\nThe last results are in {bench.scratch}")
    except KeyboardInterrupt:
        shutil.rmtree(bench.scratch)
        sys.exit(130)
    shutil.rmtree(bench.scratch)


if __name__ == "__main__":
    main()
