"""Seeded inputs too large for the oracle. Most are CSV text with the facts k and v."""

import random
from collections import Counter

HEADER = "k,v,ts,te,p\n"
SHARED_NAMES = ["u", "v2", "a:1", "b_17", "'it''s'", "'é,'", "w.0"]


def many_keys(seed, count):
    """Paths with a long common prefix, a few rows each; some keys are NULL, some cells quoted."""
    rng = random.Random(seed)
    lines = [HEADER]
    for number in range(count):
        key = rng.randrange(count // 8 + 1)
        path = f"src/engine/part{key % 7}/file{key}.c" if key % 50 else ""
        value = f'"{number}, ""so""\nto say"' if number % 97 == 0 else number % 10
        ts = rng.randrange(-500, 500)
        lines.append(f"{path},{value},{ts},{ts + rng.randint(1, 200)},0.{rng.randint(1, 99)}\n")
    return "".join(lines)


def one_key(seed, count, spanning=2, padding=0):
    """Short rows under one key, and among them a few that span all the time."""
    rng = random.Random(seed)
    lines = []
    for number in range(count):
        ts = rng.randrange(count * 10)
        value = f"{number % 10}{'x' * padding}"
        lines.append(f"hot,{value},{ts},{ts + rng.randint(1, 15)},0.{rng.randint(1, 99)}\n")
    for _ in range(spanning):
        lines.insert(rng.randrange(count), f"hot,all,-1,{count * 11},0.25\n")
    return HEADER + "".join(lines)


def mostly_certain(seed, count):
    """A few keys, with stretches that certain rows cover and gaps between them."""
    rng = random.Random(seed)
    lines = [HEADER]
    for number in range(count):
        ts = rng.randrange(count * 3)
        p = "1" if rng.random() < 0.8 else "0.5"
        lines.append(f"chr{rng.randrange(3)},{number % 10},{ts},{ts + rng.randint(1, 25)},{p}\n")
    return "".join(lines)


def few_names(seed, count):
    """One key, and a lineage column in which a few names keep coming back."""
    rng = random.Random(seed)
    lines = ["k,v,lineage,ts,te,p\n"]
    for number in range(count):
        ts, name = rng.randrange(count * 2), rng.randint(1, 4)
        lines.append(f"hot,{number % 10},x{name},{ts},{ts + rng.randint(1, 6)},0.{name}\n")
    lines.append(f"hot,all,y{seed},-1,{count * 3},0.5\n")
    return "".join(lines)


WORDS = ["Zürich", "東京", "Ys", "St. John's", "a,b", '5" disk', '"so"', "two\nlines", "tab\tbed",
         " edge ", "Llanfairpwllgwyngyllgogerychwyrndrobwll", "=1+1", "NA", "🙂", "x", "X"]


def phrase(number):
    """Each number has its own, of up to five words."""
    rng = random.Random(number)
    return " ".join(rng.choices(WORDS, k=rng.randint(0, 4)) + [str(number)])


def lifelike(seed, count, longest, chained=False):
    """Rows as exports have them, under the header site,sensor,kind,note,value,ts,te,p.

    Facts vary in length, need quotes, are NULL and leave ASCII. A few keys and notes are up to
    `longest` bytes. Most sites have a few rows and one has a tenth of all, some of which span all
    the time. Seeds share sites. If `chained`, a weighted lineage over few variables follows.
    """
    rng = random.Random(seed)
    rows = [["site", "sensor", "kind", "note", "value", "ts", "te", "p"] + ["lineage"] * chained]
    for number in range(count):
        hot = rng.random() < 0.1
        site = "hot" if hot else phrase(rng.randrange(count // 6)) if rng.random() < 0.97 else ""
        note = rng.choice(["", "", "ok", phrase(rng.randrange(3)), phrase(number)])
        ts = rng.randrange(count if hot else 100)
        te = ts + rng.randint(1, 25)
        if number % (count // 6) == 5:
            site, note = "é" * (longest >> number % 3 + 1), ""
        elif number % (count // 6) == 7:
            note = 'long, "very"\n' * (rng.randrange(longest) // 13)
        elif number % (count // 2) == 9:
            site, note, ts, te = "hot", "", "-infinity", ""
        sensor = rng.randrange(count // 3)
        p = ["1", "0.5", "0.999", "0.03", "1e-7", "0.7", "0.25"][sensor % 7]
        if te == "":
            sensor, p = "always", "0.5"
        value = rng.choice(["", rng.randrange(10), rng.randrange(1000) / 8])
        kind = rng.choice(["door", "door", "motion", "température", ""])
        rows.append([site, f"n° {sensor}", kind, note, value, ts, te, p])
        if chained:
            a, b, c = (f"{name}[0.{1 + len(name)}]" for name in rng.sample(SHARED_NAMES, 3))
            rows[-1].append(rng.choice([a, f"{a} & {b}", f"{a} & !({b} | {c})", f"{a} | {b}"]))
    return rows


def guesses(table):
    """A lifelike table whose p add up to at most 1.0005 for each sensor, and for each site's kind.
    That is the sum wherever a group has no row in a larger one."""
    head, *rows = table
    sizes = Counter(group for row in rows for group in (row[1], (row[0], row[2])))
    shares = (min(1, 1.0005 / max(sizes[row[1]], sizes[row[0], row[2]])) for row in rows)
    return [head] + [[*row[:7], p] for row, p in zip(rows, shares)]
