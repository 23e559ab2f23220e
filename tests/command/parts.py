"""Random tables with awkward cells, and folders that hold them in parts of many forms."""

import csv
import gzip
import io

# Each takes R and S, but for a projection.
COMMANDS = [
    "-k k",
    "-j full -k k --lineage=weighted",
    "-j right --on r.k=s.k --on r.x<s.x",
    "-j anti --on lower(r.k)=lower(s.k) --where x>2",
    "-j semi --whole -k k,x --pad 1",
    "-j inner -k k --r-at ts",
    "--windows -k k --id=note",
    "--set=except",
    "--project=k --merge=2 --sum=x",
    "--project=k,x --total --every=20 --during 10,70",
    "-j left -k k --s-until-next=k --s-start=ts --s-where x>0",
    "-j anti -k k --exclusive=k,ts",
    "--project=k --until-next=k --start=ts --exclusive=k,ts,x",
]
NOTES = ["n", "two\nlines", 'a "quote"', "a,b", "é€", "tab\there", "\n", 'x",1,2\r\n"y', " pad ",
         "\nk1,row,3,1,2,0.5\nk2,row,3,1,2,0.5\nk3,row,3,1,2,0.5\nk4,row"]


def random_table(rng, most=150):
    """Its header is the first row. Alternatives of one key and start add up to less than 1."""
    notes = rng.sample(NOTES, rng.choice([1, 3, len(NOTES)]))
    rows = [["k", "note", "x", "ts", "te", "p"]]
    for n in range(rng.randint(3, most)):
        ts = rng.randrange(100)
        rows.append([rng.choice(["", f"k{rng.randrange(40)}", f"k{rng.randrange(40)}"]),
                     f"{n}{rng.choice(notes)}{n}", rng.randrange(5), ts, ts + rng.randint(1, 20),
                     rng.choice([0, 0.02, 0.05, 0.1])])
    return rows


def spell(rng, rows, delimiter):
    """The bytes of a file with these rows, in a spelling of its own."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=rng.choice(["\n", "\r\n"]),
               quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])).writerows(rows)
    data = text.getvalue().encode(rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))
    return gzip.compress(data) if rng.random() < 0.2 else data


def write_parts(test, rng, folder, table):
    """The first part has the table's order of columns. Any may have no rows."""
    header, *rows = table
    delimiter = rng.choice(",,;")
    cuts = sorted(rng.randint(0, len(rows)) for _ in range(rng.randint(0, 5)))
    for n, (begin, end) in enumerate(zip([0, *cuts], [*cuts, len(rows)])):
        order = list(range(len(header)))
        if n > 0 and rng.random() < 0.5:
            rng.shuffle(order)
        part = [[row[i] for i in order] for row in [header, *rows[begin:end]]]
        test.write(f"{folder}/part-{n}", spell(rng, part, delimiter))
