"""Values for TPJOIN_SHRINK. The sizes' names and least values come from the program's list."""

import re

from harness import ROOT


def listed(macro):
    source = (ROOT / "src" / "base" / "shrink.h").read_text(encoding="utf-8")
    (body,) = re.findall(rf"(?ms)^#define {macro}\(X\)(.*?)^$", source)
    return {name: int(least) for name, least in re.findall(r"X\((\w+), (\d+)\)", body)}


SIZES_OF_NO_EFFECT = listed("SIZES_OF_NO_EFFECT")
SIZES_THAT_GUESS = listed("SIZES_THAT_GUESS")
ALL_SIZES = {**SIZES_OF_NO_EFFECT, **SIZES_THAT_GUESS, **listed("SIZES_THAT_ROUND")}


def setting(values):
    return ",".join(f"{name}={value}" for name, value in values.items())


def shrunk(rng, sizes):
    """Most sizes get a small value, each its own; a count of bytes gets that of a few rows."""
    share = rng.choice([0.5, 0.9, 1])
    values = {}
    for name, least in sizes.items():
        unit = 40 if re.search("_SIZE|_LOOK|READ_", name) and rng.random() < 0.7 else 1
        if rng.random() < share:
            most = rng.choice([0, 1, 4, 16]) * unit
            values[name] = least + rng.randint(most // 4, most)
    return setting(values)
