"""Users' text stays text in every format, as real parsers read it back."""

import csv
import gzip
import io
import itertools
import json
import os
import re
import unicodedata
import unittest
from xml.etree import ElementTree

from harness import CommandTest, parse_csv

SVG = "{http://www.w3.org/2000/svg}"
FORMATS = ("csv", "tsv", "jsonl", "table", "excel", "svg")
FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "\r=1", " =1", "-1+1", '="a,b"']
NUMBERS = ["-5", "+1.5", "-2e-07", "0072"]
MARKUP = ["</text>", "]]>", "&amp;", "<!--", 'say "hi"', '"', "back\\slash", "a,b", "a;b", "null"]
WIDE = ["東京", "e\u0301", "😀"]
CONTROLS = {
    "two\nlines": r"two\nlines",
    "two\r\nlines": r"two\r\nlines",
    "\x1b[31mred": r"\x1b[31mred",
    "del\x7f": r"del\x7f",
    "csi\x9b": r"csi\u009b",
    "line\u2028": r"line\u2028",
    "flip\u202e": r"flip\u202e",
    "non\uffff": r"non\uffff",
}
TEXTS = FORMULAS + NUMBERS + MARKUP + WIDE + list(CONTROLS)
NAME = '=<"x">\x1b'


def width(text):
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )


def texts_of(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter(SVG + "text")]


def bars_of(svg):
    """The lines of each bar's tooltip, from top to bottom."""
    groups = ElementTree.fromstring(svg).iter(SVG + "g")
    return [group.find(SVG + "title").text.split("\n") for group in groups]


class Formats(CommandTest):
    def alone(self, content):
        """Arguments for a join that gives each row of `content` as one window."""
        nothing = self.write("s.csv", "ts,te\n")
        return "-j", "anti", "--on=true", self.write("r.csv", content), nothing

    def awkward(self, texts=TEXTS):
        def quoted(text):
            return '"' + text.replace('"', '""') + '"'

        rows = [f"{quoted(text)},{i % 50 - 5},100,0.5\n" for i, text in enumerate(texts)]
        return self.alone(f"{quoted(NAME)},ts,te,p\n" + "".join(rows))

    def example(self, *args):
        return self.ok(*args, "-k", "Loc", *self.write_example())


class AwkwardText(Formats):
    def test_csv_and_tsv(self):
        for name, delimiter in ("csv", ","), ("tsv", "\t"):
            rows = parse_csv(self.ok("-f", name, *self.awkward()), delimiter)
            self.assertEqual([row[0] for row in rows], [NAME, *TEXTS])

    def test_jsonl(self):
        out = self.ok("-f", "jsonl", *self.awkward())
        self.assertEqual(
            [json.loads(line) for line in out.splitlines()],
            [
                {NAME: text, "lineage": f"r{i + 1}", "ts": i - 5, "te": 100, "p": 0.5}
                for i, text in enumerate(TEXTS)
            ],
        )

    def test_one_odd_character_at_any_place_of_a_long_cell(self):
        texts = ["x" * before + odd + "x" * after for odd in '"\\,;\t\n\r\x01\x7f\x85é'
                 for before in (1, 15, 16, 31, 32, 40) for after in (0, 1, 15, 16)]
        args = self.awkward(texts)
        lines = self.ok("-f", "jsonl", *args).split("\n")[:-1]
        self.assertCountEqual([json.loads(line)[NAME] for line in lines], texts)
        self.assertEqual([line for line in lines if not line.isprintable()], [])
        out = self.ok("-f", "excel", *args)
        self.assertCountEqual([row[0] for row in parse_csv(out)[1:]], texts)
        quoted = [text for text in texts if re.search('[",;\t\n\r]', text)]
        self.assertEqual(out.count('\n"x'), len(quoted))

    def test_cells_that_grow_the_most(self):
        texts = ["\x01" * 100_000, '"' * 100_000, ";=" * 50_000]
        args = self.awkward(texts)
        lines = self.ok("-f", "jsonl", *args).splitlines()
        self.assertTrue([json.loads(line)[NAME] for line in lines] == texts)
        rows = parse_csv(self.ok("-f", "excel", *args))[1:]
        self.assertTrue([row[0].replace("'", "") for row in rows] == texts)

    def test_excel(self):
        out = self.ok("-f", "excel", *self.awkward())
        self.assertEqual(out[0], "\ufeff")
        header, *rows = parse_csv(out[1:])
        self.assertEqual(header[0], "'" + NAME)
        expected = ["'" * (t in FORMULAS) + re.sub("(?<=[\t\r])=", "'=", t) for t in TEXTS]
        self.assertEqual([row[0] for row in rows], expected)
        self.assertEqual(rows[0][1:], ["r1", "-5", "100", "0.5"])

    def test_excel_however_it_is_split(self):
        texts = ["".join(t) for n in range(5) for t in itertools.product(';,\t\n\r" =-1', repeat=n)]
        cells = [[text, other] for text, other in zip(texts, reversed(texts))]
        names = ["a;=1", "b\n=1, =1"]
        table = io.StringIO()
        csv.writer(table, quoting=csv.QUOTE_ALL).writerows(
            [["id", *names, "ts", "te"], *(["x", *pair, 0, 1] for pair in cells)]
        )
        out = self.ok("-f", "excel", "--r-delimiter=,", *self.alone(table.getvalue()))

        def bare(rows):
            return [[cell.replace("'", "") for cell in row[1:3]] for row in rows]

        self.assertTrue(bare(parse_csv(out)) == [names, *cells], "only apostrophes are added")
        lines = re.split("[\r\n]", out)
        for delimiter in ";\t,":
            imports = {
                "with quotes": parse_csv(out, delimiter),
                "line by line": [next(csv.reader([line], delimiter=delimiter)) for line in lines],
                "without quotes": [line.split(delimiter) for line in lines],
            }
            for how, rows in imports.items():
                blanks = "" if (how, delimiter) == ("without quotes", ",") else " \t\r\n"
                found = (cell.lstrip(blanks) for row in rows for cell in row)
                # A lone sign is no formula, nor is a number that runs into the closing quote.
                running = [c for c in found if re.match(r'=|-(?!$|(1+,?1*|,1+)("|$))', c)]
                self.assertEqual(running[:5], [], (delimiter, how))

    def test_table(self):
        out = self.ok("-f", "table", *self.awkward())
        lines = out.splitlines()
        self.assertEqual(len(lines), 1 + len(TEXTS))
        self.assertNotRegex(out, r"[\x00-\x09\x0b-\x1f\x7f-\x9f]| \n")
        starts = {width(line[: re.search(r"  (lineage|r\d+) ", line).start()]) for line in lines}
        self.assertEqual(len(starts), 1, out)
        for text in MARKUP + WIDE + list(CONTROLS.values()):
            self.assertIn(f"\n{text}  ", out)

    def test_svg(self):
        for texts in ["=1+1", *MARKUP], [*WIDE, *CONTROLS]:
            for repeats in 1, 10:  # a timeline, and a chart
                svg = self.ok("-f", "svg", *self.awkward(texts * repeats))
                self.assertLessEqual({CONTROLS.get(t, t) for t in texts}, set(texts_of(svg)))

    def test_no_format_depends_on_the_environment(self):
        for name in FORMATS:
            outputs = {
                self.ok("-f", name, *self.awkward(), env={"LC_ALL": locale, "TZ": "Asia/Tokyo"})
                for locale in ("C", "C.UTF-8", "de_DE.UTF-8")
            }
            self.assertEqual(len(outputs), 1, name)


class Values(Formats):
    def test_open_ends_and_missing_cells(self):
        args = self.alone("k,ts,te\n,-inf,\n")
        self.assertEqual(
            json.loads(self.ok("-f", "jsonl", *args)),
            {"k": None, "lineage": "r1", "ts": "-infinity", "te": None, "p": 1},
        )
        self.assertEqual(self.ok("-f", "excel", *args).split("\n")[1], ",r1,'-infinity,,1")
        _, window = bars_of(self.ok("-f", "svg", *args))
        self.assertEqual(window[0], "unmatched [-infinity, infinity)")

    def test_dates_are_json_strings(self):
        row = json.loads(self.ok("-f", "jsonl", *self.alone("ts,te\n2020-03-15,2020-04-01\n")))
        self.assertEqual((row["ts"], row["te"]), ("2020-03-15", "2020-04-01"))

    def test_an_empty_result(self):
        args = self.alone("k,ts,te\n")
        self.assertEqual(self.ok("-f", "jsonl", *args), "")
        self.assertEqual(self.ok("-f", "table", *args), "k  lineage  ts  te  p\n")
        self.assertEqual(self.ok("-f", "excel", *args), "\ufeffk,lineage,ts,te,p\n")
        self.assertEqual(texts_of(self.ok("-f", "svg", *args)), ["The result has no windows."])

    def test_the_example_as_a_table(self):
        self.assertEqual(
            self.example("-f", "table"),
            "Name  Loc  Hotel   lineage          ts  te  p\n"
            "Jim   WEN          a2                7  10  0.8\n"
            "Ann   ZAK          a1                2   4  0.7\n"
            "Ann   ZAK  hotel1  a1 & b3           4   6  0.49\n"
            "Ann   ZAK          a1 & !b3          4   5  0.21\n"
            "Ann   ZAK  hotel2  a1 & b2           5   8  0.42\n"
            "Ann   ZAK          a1 & !(b3 | b2)   5   6  0.084\n"
            "Ann   ZAK          a1 & !b2          6   8  0.28\n",
        )


class Pictures(Formats):
    def test_the_example(self):
        self.assertEqual(
            bars_of(self.example("-f", "svg")),
            [
                ["input row [7, 10)", "Jim, WEN", "a2"],
                ["unmatched [7, 10)", "a2", "p = 0.8"],
                ["input row [2, 8)", "Ann, ZAK", "a1"],
                ["unmatched [2, 4)", "a1", "p = 0.7"],
                ["overlapping [4, 6)", "hotel1", "a1 & b3", "p = 0.49"],
                ["negating [4, 5)", "a1 & !b3", "p = 0.21"],
                ["overlapping [5, 8)", "hotel2", "a1 & b2", "p = 0.42"],
                ["negating [5, 6)", "a1 & !(b3 | b2)", "p = 0.084"],
                ["negating [6, 8)", "a1 & !b2", "p = 0.28"],
            ],
        )

    def test_rows_of_s_head_their_windows(self):
        for join in "right", "full":
            bars = bars_of(self.example("-f", "svg", "-j", join))
            self.assertIn(["input row [1, 4)", "SOR, hotel3", "b1"], bars)
            self.assertIn(["input row [5, 8)", "ZAK, hotel2", "b2"], bars)

    def test_without_p_or_lineage(self):
        bars = bars_of(self.example("-f", "svg", "--windows=n"))
        self.assertIn(["negating [5, 6)", "a1 ; b3 | b2"], bars)
        bars = bars_of(self.example("-f", "svg", "-j", "semi", "--lineage=none"))
        self.assertIn(["matched [4, 5)", "p = 0.49"], bars)

    def test_a_projection_is_grouped_by_its_facts(self):
        svg = self.ok("-f", "svg", "--project=Loc", self.write_example()[1])
        self.assertEqual([text for text in texts_of(svg) if text in ("SOR", "ZAK")], ["SOR", "ZAK"])
        self.assertEqual([bar[1] for bar in bars_of(svg)], ["b1", "b3", "b3 | b2", "b2"])

    def test_the_axis_speaks_the_inputs_language(self):
        for ts, te, tick in [
            ("2020-01-15", "2020-06-15", "2020-03"),
            ("2020-03-15T22:00:00+01:00", "2020-03-16T03:00:00+01:00", "21:00"),
            ("9:30", "11:00", "10:30"),
            ("0.25", "0.75", "0.5"),
        ]:
            svg = self.ok("-f", "svg", *self.alone(f"ts,te\n{ts},{te}\n"))
            self.assertIn(tick, texts_of(svg))

    def test_long_text_is_cut_between_characters(self):
        for start in ("x", "xx", "xxx", "xxxx"):
            table = [["k", "ts", "te"], [start + "東<" * 9000, 1, 2]]
            svg = self.ok("-f", "svg", *self.alone(table))
            (heading,) = [text for text in texts_of(svg) if text.startswith(start + "東<")]
            self.assertRegex(heading, r"\Ax+(東<)+東?…")
            self.assertLess(width(heading), 120)


class Files(Formats):
    def many(self):
        rows = [[f'"{i}", then', i, i + 2, 0.25] for i in range(20000)]
        return self.alone([["k", "ts", "te", "p"], *rows])

    def test_the_suffix_sets_the_format(self):
        for name in "csv", "tsv", "jsonl", "svg":
            expected = self.example("-f", name)
            self.assertEqual(self.example("-o", f"out.{name.upper()}"), "")
            self.assertEqual(self.read(f"out.{name.upper()}"), expected)
            self.example("-o", f"out.{name}.gz")
            packed = (self.dir / f"out.{name}.gz").read_bytes()
            self.assertEqual(gzip.decompress(packed).decode(), expected)

    def test_the_option_beats_the_suffix(self):
        self.example("-f", "excel", "-o", "out.csv")
        self.assertEqual(self.read("out.csv"), "\ufeff" + self.example())

    def test_large_results_do_not_depend_on_threads_or_memory(self):
        args = self.many()
        results = {}
        for name in FORMATS:
            self.ok("-f", name, "-o", "one.gz", "--parallel=1", *args)
            self.ok("-f", name, "-o", "two.gz", "--parallel=3", "-S", "256K", *args)
            packed = (self.dir / "one.gz").read_bytes()
            self.assertTrue(packed == (self.dir / "two.gz").read_bytes(), name)
            results[name] = gzip.decompress(packed).decode()
        facts = [json.loads(line)["k"] for line in results["jsonl"].splitlines()]
        self.assertTrue(facts == [f'"{i}", then' for i in range(20000)])
        self.assertTrue(results["excel"] == "\ufeff" + results["csv"])
        self.assertEqual(results["table"].count("\n"), 20001)
        self.assertIn("The result has 20,000 rows.", texts_of(results["svg"]))

    def test_the_output_may_be_an_input(self):
        expected = self.example()
        self.example("-o", "a.csv")
        self.assertEqual(self.read("a.csv"), expected)
        self.assertEqual(sorted(os.listdir(self.dir)), ["a.csv", "b.csv"])


if __name__ == "__main__":
    unittest.main()
