"""Lines that are no rows, cells that blanks part, and the messages about missing things."""

import random

from cases import seeds, tuning
from harness import CommandTest, parse_csv
from shrink import SIZES_OF_NO_EFFECT

BED = ("--no-header", "--start=2", "--end=3")


class LineTest(CommandTest):
    def lines(self, *lines):
        return self.write("a.txt", "".join(f"{line}\n" for line in lines))

    def read_as(self, lines, rows, *options):
        """`rows` are the facts, variable, start and end of each, parted by commas."""
        with self.subTest(lines=lines):
            nothing = self.write("b.csv", "ts,te\n")
            own = ["--r-" + option[2:] for option in options]
            name = self.lines(*lines)
            got = self.rows("-j", "anti", "-e", "true", "-f", "csv", *own, name, nothing)
            self.assertEqual([",".join(row[:-1]) for row in got], rows)

    def is_bad(self, lines, line, *options, saying=()):
        with self.subTest(lines=lines):
            self.fails("--project=", *options, self.lines(*lines),
                       saying=[f"a.txt:{line}:", *saying])


class OtherLines(LineTest):
    def test_rules_and_counts(self):
        for lines in ([" k | ts | te", "---+----+----", " x |  1 |  5", "(1 row)", ""],
                      ["k,ts,te", "-,--,--", "x,1,5", "", "(1 rows affected)"],
                      ["k\tts\tte", "-\t--\t--", "x\t1\t5", "(1 row(s) affected)\t\t"],
                      ["k   ts te", "--- -- --", "x    1  5", "", "1 row selected."],
                      ["| k | ts | te |", "|:--|---:|:-:|", "| x | 1 | 5 |"],
                      ["```", "k,ts,te", "-,-,-", "x,1,5", "```"],
                      ["k | ts | te", "--- | --- | ---", "x | 1 | 5"],
                      ["+--+--+--+", "|k|ts|te|", "+==+==+==+", "|x|1|5|", "+--+--+--+",
                       "1 row in set (0.00 sec)"]):
            self.read_as(lines, ["x,a2,1,5"])
        self.read_as(["k|ts|te", "x|1|5", "(1 row)"], ["x,a1,1,5"])
        self.read_as([" k | ts | te", "---+----+----", "(0 rows)"], [])

    def test_they_are_neither_rows_nor_bad_rows(self):
        name = self.lines("k,ts,te", "-,--,--", "x,1,5", "# note", "(1 row)")
        self.assertEqual(self.ok("--check", name), "a.txt: 1 row from 1 to 5\n")
        self.ok("--project=k", "--rejects=bad.csv", name)
        self.assertEqual(self.read("bad.csv"), "file,line,reason,row\n")
        explanation = self.ok("--explain", "--project=k", name)
        for words in ("line 2 is a rule", "line 4 is a comment", "line 5 is the count"):
            self.assertIn(words, explanation)

    def test_a_count_that_disagrees(self):
        for options in ([], ["--rejects=bad.csv"]):
            for count in (1, 3):
                self.is_bad(["k|ts|te", "x|1|5", "y|1|5", f"({count} rows)"], 4, *options,
                            saying=[f"says {count} row", "has 2"])
        self.is_bad(["k|ts|te", "x|1|5", "(1 row)", "y|1|5"], 3)
        name = self.lines("k|ts|te", "x|1|5", "y|5|1", "(2 rows)")
        self.warns("--project=k", "--rejects=bad.csv", name, saying="1 bad row")

    def test_a_rule_further_down_is_bad(self):
        self.is_bad(["k,ts,te", "x,1,5", "-,--,--"], 3)

    def test_a_leading_bar_starts_no_column(self):
        self.read_as(["| k | a | b |", "|-|-|-|", "7 | 1 | 5 |", "|  | 2 | 6 |"],
                     ["7,a2,1,5", ",a3,2,6"], "--start=2", "--end=3")
        self.read_as([" k | ts | te", "---+----+---", "   |  1 |  5"], [",a2,1,5"])

    def test_between_bars_and_a_rule_quotes_are_text(self):
        self.read_as(["| k | ts | te |", "|-|-|-|", '| " | 1 | 5 |', '| " | 2 | 6 |',
                      '| "a" b\\|c | 3 | 7 |'], ['",a2,1,5', '",a3,2,6', '"a" b|c,a4,3,7'])
        self.read_as(["k|ts|te", '"a|b"|1|5'], ["a|b,a1,1,5"])
        self.is_bad(["k|ts|te", "-+--+--", "a\\|b|1|5"], 3, saying=["CSV"])
        self.is_bad(["k|ts|te", "-|--|--", "a|b|1|5"], 3, saying=["\\|"])

    def test_comments_between_rows(self):
        for comment in ("#", "# note", "#note", "## a, b, c", '# say "hi', '# a,"b', "#k,ts,te",
                        "# 4 March, 12:00, by night, checked", '"# a, b",,'):
            self.read_as(["k,ts,te", "x,1,5", comment, "y,2,6"], ["x,a1,1,5", "y,a3,2,6"])
        self.read_as(["k,ts,te", "#ff0000,1,5", "#note", "# a, b", "#00ff00,2,6"],
                     ["#ff0000,a1,1,5", "#00ff00,a4,2,6"])
        self.read_as(["ts,te,k", "1,5,x", "#2,6,y", "3,7,z"], ["x,a1,1,5", "z,a3,3,7"])
        for comment in ("## see note", "# session 2", "# x 1 5"):
            self.read_as(["k ts te", "x 1 5", comment], ["x,a1,1,5"])
            self.read_as(["ts te k", "1 5 x", comment], ["x,a1,1,5"])
        self.read_as(["k,ts,te", "# x,1,5"], ["# x,a1,1,5"])

    def test_a_stray_quote_below_a_comment_a_bad_row_or_nothing_swallows_no_row(self):
        rows = ['a\t1\t2\t"x', "b\t1\t2\tw", 'c\t1\t2\t5"']
        header = "k\tts\tte\tv"
        for above, options in (([], BED), (["# note"], BED), ([header, "# note"], ())):
            got = self.rows("--project=1", "-fcsv", *options, self.lines(*above, *rows))
            self.assertEqual([row[0] for row in got], [*"abc"], above)
        name = self.lines(header, "x\t1\t2\tv\tw", *rows)
        out = self.warns("--project=1", "-fcsv", "--rejects=bad.csv", name, saying="1 bad row")
        self.assertEqual([row[0] for row in parse_csv(out)[1:]], [*"abc"])

    def test_a_damaged_row_that_starts_with_a_hash_is_bad(self):
        for row in ("#7,5,1", "# 7,5,1", "#7,1", "#7,a,b,1,5", "#7,2024-13-01,", "# 7,2024-13-45,x",
                    "# 1 Main St, Apt 2,3,6",
                    '# a,"b\nz,1,5",2'):
            self.is_bad(["k,ts,te", "#6,1,5", row], 3)
        for row in ("#12,,", "#12,TBD,TBD"):
            self.is_bad(["k,ts,te", "x,1,5", row], 3)
        self.is_bad(["ts,te,k", "1,5,x", "#N/A,inf,y"], 3)
        for error in ("#N/A", "#VALUE!", "#NAME?", "#######", "#NV", "#Н/Д",
                      "#N/A N/A", "#2024-01-01#"):
            self.is_bad(["ts,te,k", "1,5,x", f"{error},6,y"], 3)

    def test_lines_above_rows_without_a_header(self):
        for gap in ("\t", " "):
            self.read_as(["browser hide all", 'track name=x description="a b"',
                          gap.join(["chr1", "1", "5"])], ["chr1,a3,1,5"], *BED)
        self.read_as(["# made today", "Report", "x,1,5", "y,2,6"], ["x,a2,1,5", "y,a3,2,6"], *BED)

    def test_but_not_a_header_a_cut_row_or_a_later_line(self):
        self.is_bad(["k,start,end", "x,1,5"], 1, *BED, saying=["--no-header"])
        self.is_bad(["x,1", "y,1,5", "z,1,5"], 1, *BED)
        self.is_bad(["x 1 5", "y\t1\t5", "z\t1\t5"], 1, *BED)
        self.is_bad(["track 1,,", "track 2,1,5"], 1, *BED)
        self.is_bad(["y,1,5", "Report", "z,1,5"], 2, *BED)

    def test_a_column_may_be_named_without_the_headers_hash(self):
        self.write("a.csv", "#chrom\tstart\tend\nchr1\t1\t5\n")
        self.write("b.csv", "chrom,start,end\nchr1,2,5\n")
        for condition in (["-k", "chrom"], ["-k", "#chrom"], ["-e", "r.chrom = s.chrom"]):
            self.assertEqual(self.ok("-j", "anti", *condition, "a.csv", "b.csv"),
                             "#chrom\tlineage\tts\tte\tp\nchr1\ta1\t1\t2\t1\n")
        self.read_as(["Title", "# in,out,k", "1,5,x"], ["x,a1,1,5"], "--start=in", "--end=out")

    def test_numbers_hold_across_threads_and_batches(self):
        for seed in seeds(30, 8, 8):
            rng = random.Random(seed)
            delimiter = rng.choice([",", "\t", "|", "  "])
            lines, rows = [delimiter.join(["k", "ts", "te"]), delimiter.join(["--"] * 3)], []
            for number in range(2, 400):
                if rng.random() < 0.1:
                    lines.append(rng.choice(["# a note", "#note", "## 1"]))
                else:
                    lines.append(delimiter.join([f"k{number:03}", "1", str(number)]))
                    rows.append([f"k{number:03}", f"a{number}", "1", str(number), "1"])
            options, env = tuning(rng, SIZES_OF_NO_EFFECT)
            name = self.lines(*lines, f"({len(rows)} rows)")
            self.assertEqual(self.rows("--project=k", "-f", "csv", *options, name, env=env), rows)


class Blanks(LineTest):
    def test_they_are_detected_where_nothing_else_works(self):
        self.read_as(["0.18 5.12 siren", " 6 \t 7   dog,cat "],
                     ["siren,a1,0.18,5.12", "dog,cat,a2,6,7"],
                     "--no-header", "--start=1", "--end=2")
        self.read_as(["0.18 siren"], ["siren,a1,0.18,1.68"], "--no-header", "--start=1",
                     "--duration=1.5")
        self.read_as(["k ts te", '"a ""b""  c" 1 5', '5" 2 6', '"" 3 7'],
                     ['a "b"  c,a1,1,5', '5",a2,2,6', ",a3,3,7"])
        self.assertIn("blank (detected)", self.ok("--explain", "--project=", "a.txt"))
        self.is_bad(["0.18 5.12 siren"], 1, saying=["--no-header"])

    def test_one_column_comes_first(self):
        options = ("--no-header", "--start=1", "--duration=1d")
        self.read_as(["2024-03-04 09:00"], ["a1,2024-03-04T09:00:00,2024-03-05T09:00:00"], *options)
        self.read_as(["1 000"], ["a1,1000,87400"], *options)
        self.read_as(["2024-03-04 09:00"], ["09:00,a1,2024-03-04,2024-03-05"], *options,
                     "--delimiter=blank")
        self.is_bad(["2024-03-04 09:00 CET"], 1, *options, saying=["--time-format"])

    def test_damaged_rows_and_unknown_spellings_are_not_cut_up(self):
        self.is_bad(["name\tstart\tend", "Room 1\t\t5"], 2, saying=["empty"])
        self.is_bad(["k\tnote\tts\tte", "a b\t1\t5", "c\tx\t2\t6"], 2,
                    saying=["too few", "-t blank"])
        self.is_bad(["k | ts | te", "a|x | 1 | 5"], 2, saying=["too many"])
        self.is_bad(["Room 1\t\t5", "b\t2\t6"], 1, *BED, saying=["empty"])
        for line in ("15 Jan 24,x", "2020-01-01 10.00.00\tx", "2:30 PM EST"):
            self.is_bad([line], 1, "--no-header", "--start=1", "--duration=1h",
                        saying=["--time-format"])

    def test_a_rule_may_count_characters_or_their_width(self):
        rule = ["id        start  end  n", "--------  -----  ---  -"]
        for row in ("東京都庁  1      5    7", "東京都庁      1      5    7"):
            self.read_as([*rule, row], ["東京都庁,7,a2,1,5"])

    def test_a_space_within_a_cell_is_a_bad_row(self):
        self.is_bad(["k ts te", "x 1 5", "New York 2 6"], 3, saying=["double quotes"])

    def test_a_rule_shows_the_columns(self):
        self.read_as(["the room    note ts te", "----------- ---- -- --", "Zürich West       1  5",
                      '"a"         b c   2', "x y 3 7"],
                     ["Zürich West,,a2,1,5", '"a",b c,a3,2,', "x,y,a4,3,7"])

    def test_row_names_from_r(self):
        self.read_as(['"k" "ts" "te"', '"1" "x" 1 5', '"2" "y" 2 6'], ["1,x,a1,1,5", "2,y,a2,2,6"])
        self.is_bad(['"k" "ts" "te"', '"7" "x" 1 5', '"9" "y" 2 6'], 2, saying=["row.names"])

    def test_random_cells_read_as_in_csv(self):
        for seed in seeds(30, 8, 6):
            rng = random.Random(seed)
            cells = ["".join(rng.choices('ab é"\t,', k=rng.randrange(5))) for _ in range(200)]

            def blanks(least):
                return "".join(rng.choices(" \t", k=rng.randint(least, 3)))

            def spell(cell):
                bare = cell and not set(cell) & set(" \t") and cell[0] != '"'
                return cell if bare else '"' + cell.replace('"', '""') + '"'

            end = rng.choice(["\n", "\r\n"])
            self.write("a.txt", f"k ts te{end}" + "".join(
                f"{blanks(0)}{spell(cell)}{blanks(1)}{n}{blanks(1)}{n + 1}{blanks(0)}{end}"
                for n, cell in enumerate(cells)))
            options, env = tuning(rng, SIZES_OF_NO_EFFECT)
            rows = parse_csv(self.ok("--project=k", "-t", "blank", *options, "a.txt", env=env))[1:]
            self.assertEqual([row[0] for row in sorted(rows, key=lambda row: int(row[2]))], cells)


class Messages(LineTest):
    def test_an_open_start_is_advised_only_beside_an_end(self):
        for row, options in (("y,,", []), ("y,NA,NA", ["--null=NA"]), ("y,NA,NA", []),
                             ("y,,inf", []), ("y,,5", ["--duration=te"])):
            message = self.fails("--project=k", *options, self.lines("k,ts,te", "x,1,5", row),
                                 saying=["a.txt:3:", "remove the row"])
            self.assertNotIn("-infinity", message)
        self.is_bad(["k,ts,te", "y,,5"], 2, saying=["-infinity"])

    def test_only_a_name_that_is_near_is_offered(self):
        name = self.lines("room,name,guest_count,ts,te")
        for typed, nearest in (("romo", "room"), ("Rooms", "room"), ("guest", "guest_count")):
            self.fails(f"--project={typed}", name, status=2, saying=f"the nearest is '{nearest}'")
        for typed in ("show_up", "time", "x"):
            message = self.fails(f"--project={typed}", name, status=2, saying="'room', 'name'")
            self.assertNotIn("nearest", message)

    def test_a_stray_byte_in_utf8_names_its_line(self):
        for before in (0, 3, 200_000):
            for later in ("Zürich", "a”", "Москва", "東京", "Škoda", "Věra", "Là", "MALMÖ"):
                text = b"k,ts,te\r\n" + b"x,1,2\r\n" * before + b'"a\ncaf\xe9",1,2\r\n'
                text += b"y,1,2\r\n" * before + f"{later},1,2".encode()
                message = self.fails("--project=k", "-", stdin=text,
                                     saying=[f"input:{before + 3}: the byte 0xE9", "--encoding"])
                self.assertTrue(before == 200_000 or "warning" not in message, message)

    def test_windows_1252_that_is_partly_utf8_by_chance(self):
        for names in (["café", "„groß“"], ["ÉTÉ…", "é\xa0»"], ["Müller", "2×½"], ["José", "“IRMÃ”"],
                      ["é", "è", "ü", "ö", "à", "Ã©"]):
            text = "k,ts,te\n" + "".join(f"{name},1,2\n" for name in names)
            output = self.warns("--project=k", self.write("a.csv", text.encode("cp1252")),
                                saying="Windows-1252")
            self.assertEqual({row[0] for row in parse_csv(output)[1:]}, set(names))
