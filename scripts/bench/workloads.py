"""Seeded inputs for the benchmark, in shuffled order, cached in a folder.

  webkit    many keys, a few back-to-back versions of each (the paper: 3.1 a file)
  meteo     80 stations x 4 metrics, runs of readings on a 600-second grid
  hotkey    one key; short rows, plus two on each side that span all the time
  pile      one key; certain rows that all overlap
  crowd     one key; unlikely rows that all overlap, with facts that few others match
  linked    crowd's rows, of which every two share a variable
  wide      webkit's keys and times, in 40 columns
  features  BED: 24 chromosomes, short certain rows

The kinds in RESPELLINGS, and gzip, are webkit's rows in another spelling. Those in ORDERS are
another kind's rows, sorted by key and time.
"""

import gzip
import os
import random
import shutil
import string
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from pathlib import Path

Row = tuple[str, int, int]
FOLDERS = ["Source/Core/dom", "Source/Core/rendering", "LayoutTests/fast/css",
           "LayoutTests/platform/mac/editing", "Tools/Scripts", "Source/Runtime/jit"]
EPOCH = datetime(1970, 1, 1)
MINUTE = 60_000  # webkit counts milliseconds
WIDE_FACTS = 35  # beside the path, the lineage, the times and p


def webkit(rows: int, rng: random.Random) -> Iterator[Row]:
    span, files = 347_000_000_000, max(1, round(rows / 3.1))
    starts: list[list[int]] = [[] for _ in range(files)]
    for i in range(rows):
        starts[i if i < files else int(files * rng.random() ** 2)].append(rng.randrange(span))
    for f, points in enumerate(starts):
        path = f"{FOLDERS[f % len(FOLDERS)]}/group{f % 997}/file{f}.cpp"
        points = sorted(set(points))
        for ts, te in zip(points, points[1:] + [span]):
            yield path, ts, te


def meteo(rows: int, rng: random.Random) -> Iterator[Row]:
    for series in range(320):
        ts, value = 1_104_537_600, 10.0
        for _ in range(max(1, rows // 320)):
            te = ts + 600 * (1 + int(rng.expovariate(0.4)))
            value += rng.choice((-1, 1)) * rng.uniform(0.1, 0.6)
            yield f"ST{series // 4:02},{series % 4},{value:.1f}", ts, te
            ts = te


def hotkey(rows: int, rng: random.Random) -> Iterator[Row]:
    for i in range(rows):
        ts = rng.randrange(rows * 100)
        if i < 2:
            yield f"k,n{i}", 0, rows * 100 + 200
        else:
            yield f"k,n{i}", ts, ts + rng.randint(1, 100)


def pile(rows: int, rng: random.Random) -> Iterator[Row]:
    for _ in range(rows):
        yield "k", rng.randrange(rows * 100), rows * 100 + rng.randint(1, rows * 100)


def crowd(rows: int, rng: random.Random) -> Iterator[Row]:
    """Two rows are rare. An x has about one other within 5, and a dozen are below some y."""
    for i, (_, ts, te) in enumerate(pile(rows, rng)):
        x, y = rng.randrange(rows * 10), 120 - rng.randrange(rows * 10)
        yield f"k,{'rare' if i < 2 else 'common'},{x},{y}", ts, te


def wide(rows: int, rng: random.Random) -> Iterator[Row]:
    """Words, integers and prices in turn."""
    pools = [["".join(rng.choices(string.ascii_lowercase, k=rng.randint(3, 10)))
              for _ in range(5000)],
             [str(rng.randrange(10 ** rng.randint(1, 7))) for _ in range(5000)],
             [f"{rng.uniform(0, 1000):.2f}" for _ in range(5000)]]
    for path, ts, te in webkit(rows, rng):
        yield ",".join([path, *(rng.choice(pools[n % 3]) for n in range(WIDE_FACTS))]), ts, te


def features(rows: int, rng: random.Random) -> Iterator[Row]:
    for _ in range(rows):
        ts = rng.randrange(rows * 50)
        yield f"chr{rng.randint(1, 24)}", ts, ts + rng.randint(50, 1000)


GENERATORS = {"webkit": ("path", webkit), "meteo": ("station,metric,value", meteo),
              "hotkey": ("key,name", hotkey), "pile": ("key", pile),
              "crowd": ("k,kind,x,y", crowd), "linked": ("k,kind,x,y", crowd),
              "features": ("", features),
              "wide": ("path" + "".join(f",f{n}" for n in range(WIDE_FACTS)), wide)}


def generate(kind: str, rows: int, side: str, seed: int) -> Iterator[str]:
    facts, generator = GENERATORS[kind]
    rng = random.Random(f"{seed}{side}")
    table = list(generator(rows, rng))
    rng.shuffle(table)
    if kind == "features":
        for n, (fact, ts, te) in enumerate(table, 1):
            yield f"{fact}\t{ts}\t{te}\t{side}{n}\n"
        return
    yield f"{facts},lineage,ts,te,p\n"
    for n, (fact, ts, te) in enumerate(table, 1):
        if kind == "pile":
            # S starts later, so that the anti join keeps a part of one row of R in ten.
            start = rows * 10 + ts * 9 // 10 if side == "s" else ts
            yield f"{fact},{side}{n},{start},{te},1\n"
        elif kind == "crowd":
            yield f"{fact},{side}{n},{ts},{te},0.0000{rng.randint(1, 9)}\n"
        elif kind == "linked":
            yield f"{fact},{side}{n}[0.0001] & {side}_{n // 2}[0.5],{ts},{te},0.00005\n"
        else:
            yield f"{fact},{side}{n},{ts},{te},{rng.randint(1, 99) / 100}\n"


def iso(milliseconds: str) -> str:
    return (EPOCH + timedelta(milliseconds=int(milliseconds))).isoformat("T", "milliseconds")


def day_first(milliseconds: int) -> str:
    return f"{EPOCH + timedelta(milliseconds=milliseconds):%d/%m/%Y %H:%M}"


def in_minutes(cells: list[str], spell: Callable[[int], str]) -> str:
    """Rounds the times down to whole minutes, and leaves out a row that this empties."""
    ts, te = (int(cell) // MINUTE * MINUTE for cell in cells[2:4])
    return f"{cells[0]},{cells[1]},{spell(ts)},{spell(te)},{cells[4]}" if ts < te else ""


# Each takes a row's cells, whose last one ends in a newline.
RESPELLINGS: dict[str, Callable[[list[str]], str]] = {
    "quoted": lambda c: f'"{c[0]}","{c[1]}",{c[2]},{c[3]},{c[4][:-1]}\r\n',
    "iso": lambda c: f"{c[0]},{c[1]},{iso(c[2])},{iso(c[3])},{c[4]}",
    "doubled": lambda c: f'"{c[0]}""",{c[1]},{c[2]},{c[3]},{c[4]}',
    "minutes": lambda c: in_minutes(c, str),
    "dayfirst": lambda c: in_minutes(c, day_first),
}
ORDERS = {"sorted-webkit": "webkit", "sorted-features": "features"}


def respell(kind: str, plain: Path) -> Iterator[str]:
    with plain.open() as lines:
        header = next(lines)
        yield header.replace("\n", "\r\n") if kind == "quoted" else header
        for line in lines:
            yield RESPELLINGS[kind](line.split(","))


def in_order(shuffled: Path) -> list[str]:
    with shuffled.open() as lines:
        if shuffled.suffix == ".bed":
            return sorted(lines, key=lambda row: ((c := row.split("\t"))[0], int(c[1]), int(c[2])))
        return [next(lines), *sorted(lines, key=lambda row: ((c := row.split(","))[0], int(c[2])))]


def lines_of(cache: Path, kind: str, rows: int, side: str, seed: int) -> Iterable[str]:
    if kind in RESPELLINGS:
        return respell(kind, relation(cache, "webkit", rows, side, seed))
    if kind in ORDERS:
        return in_order(relation(cache, ORDERS[kind], rows, side, seed))
    return generate(kind, rows, side, seed)


def place(cache: Path, kind: str, rows: int, side: str, seed: int) -> Path:
    suffix = {"features": "bed", "gzip": "csv.gz"}.get(ORDERS.get(kind, kind), "csv")
    return cache / f"{kind}-{rows}-{seed}" / f"{side}.{suffix}"


def relation(cache: Path, kind: str, rows: int, side: str, seed: int) -> Path:
    path = place(cache, kind, rows, side, seed)
    if path.exists():
        return path
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")  # an interrupted run must not leave a short file
    if kind == "gzip":
        with relation(cache, "webkit", rows, side, seed).open("rb") as plain:
            with gzip.open(partial, "wb", compresslevel=6) as packed:
                shutil.copyfileobj(plain, packed)
    else:
        with partial.open("w", newline="") as out:
            out.writelines(lines_of(cache, kind, rows, side, seed))
    with partial.open() as written:
        os.fsync(written.fileno())  # or the kernel would write it back during a timed run
    return partial.rename(path)


def relations(cache: Path, kind: str, rows: int, sides: str, seed: int) -> list[Path]:
    """One file for each letter of `sides`, which also names its variables."""
    paths = [place(cache, kind, rows, side, seed) for side in sides]
    if all(path.exists() for path in paths):
        return paths
    with ProcessPoolExecutor(len(sides)) as pool:
        jobs = [pool.submit(relation, cache, kind, rows, side, seed) for side in sides]
        return [job.result() for job in jobs]
