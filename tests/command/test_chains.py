"""The ways in which a result could mean something else to the next run, each on a small input."""

from harness import CommandTest

ONE_ROW = "k,ts,te,p\nx,0,10,0.5\n"
COMMA = "--time-format=decimal-comma"


class DecimalCommas(CommandTest):
    def stored(self, *prices, options=(), times="0;9"):
        rows = "".join(f"{'abc'[n]};{price};{times}\n" for n, price in enumerate(prices))
        self.write("a.csv", "item;price;ts;te\n" + rows)
        self.ok("--project=item,price", "-o", "out.csv", *options, "a.csv")

    def cheaper(self, *options, condition="r.price < s.price"):
        rows = self.rows("-j", "inner", "-e", condition, *options, "out.csv", "out.csv")
        return [row[0] + row[2] for row in rows]

    def refused(self, condition="r.price < s.price", saying=()):
        self.fails("-e", condition, "out.csv", "out.csv", saying=["out.csv:", COMMA, *saying])

    def test_are_not_ordered_by_bytes_where_that_could_be_wrong(self):
        for low, high in (("9,5", "10,5"), ("-2,5", "-1,5"), ("2,000", "12,250"), ("9", "10,5")):
            with self.subTest(low):
                self.stored(low, high)
                self.refused(saying=["'price'", "text()"])
                self.assertEqual(self.cheaper(COMMA), ["ab"])
        self.stored("1,5", "1,50")
        self.refused()
        self.assertEqual(self.cheaper(COMMA), [])
        self.assertEqual(self.cheaper(condition="text(r.price) < text(s.price)"), ["ab"])

    def test_are_text_where_bytes_give_the_order(self):
        for prices in (("1,25", "2,5"), ("1,50", "2,00"), ("1,5", "2,5", "none")):
            self.stored(*prices)
            self.assertEqual(self.cheaper()[0], "ab")

    def test_other_cells_beside_them_are_no_excuse(self):
        self.stored("9,5", "10,5", "n/a")
        self.refused()
        self.assertEqual(self.cheaper(COMMA, "--null=n/a"), ["ab"])
        self.stored("900,50", "1.200,50")
        self.refused()

    def test_points_in_facts_are_doubted_only_beside_a_comma(self):
        self.write("out.csv", 'item,price,ts,te\na,1.125,"1,5",9\nb,900,0,9\n')
        self.assertEqual(self.cheaper(COMMA), ["ab"])
        self.stored("1.125", "900,5")
        self.fails("-e", "r.price < s.price", COMMA, "out.csv", "out.csv", saying="'1.125'")

    def test_the_verdict_takes_in_the_rows_of_all_threads(self):
        rows = ['a,"1,5",0,1\n'] * 40 + ['b,"10,5",0,1\n'] + ['a,"1,5",0,1\n'] * 40
        self.write("out.csv", "item,price,ts,te\n" + "".join(rows))
        env = {"TPJOIN_SHRINK": "BATCH_RECORDS=1,ONE_THREAD_BYTES=0"}
        args = ["--parallel=4", "-e", "r.price < s.price", "out.csv", "out.csv"]
        self.fails(*args, env=env, saying=["out.csv:2:", COMMA])

    def test_arithmetic_names_the_option(self):
        self.stored("9,5", "10,5")
        self.refused("r.price + 1 = s.price", saying=["'9,5'"])
        self.assertEqual(self.cheaper(COMMA, condition="r.price + 1 = s.price"), ["ab"])

    def test_the_option_leaves_the_times_of_a_result_alone(self):
        for style, start, end in (("ascii", "1,125", "2,125"), ("none", "1,125", "2,5")):
            self.stored("9,5", "10,5", options=[f"--lineage={style}"], times=f"{start};{end}")
            (row,) = self.rows("-j", "inner", "-e", "r.price < s.price", COMMA, *["out.csv"] * 2)
            self.assertEqual(row[-3:-1], [start.replace(",", "."), end.replace(",", ".")])

    def test_elsewhere_the_option_is_about_times_too(self):
        for text in ("k,ts,te\nx,1.125,2.125", "k,lineage,ts,te\nx,a,1.125,2.125",
                     "k\tts\tte\tp\nx\t1.125\t2.125\t0,5",
                     'k,lineage,ts,te,p\nx,a,1.125,2.125,1\ny,b,"1,5",2,1'):
            self.write("a.csv", text)
            rows = self.rows("--project=k", "-f", "csv", COMMA, "a.csv")
            self.assertEqual(rows[0][2:4], ["1125", "2125"])
        self.write("a.csv", "k,lineage,ts,te,p\nx,a,1.000,2.500,1\n")
        self.assertEqual(self.rows("--project=k", COMMA, "a.csv")[0][2:4], ["1000", "2500"])

    def test_times_that_could_be_either_get_a_warning(self):
        row = "x,1.125,2.125,0.5\n"
        for text in ("k,ts,te,p\n" + row, "k,ts,te,p\n" + "a,1,2,1\n" * 300 + row,
                     "# Monday\nlineage,ts,te,p\n" + row,
                     "lineage,ts,te,p,k\nx,1.125,2.125,0.5,a\n"):
            self.write("a.csv", text)
            out = self.warns("--project=", COMMA, "a.csv", saying=["thousands", "lineage column"])
            self.assertIn(",1125,2125,", out)


class NamesThatLoseLetters(CommandTest):
    def first_step(self, name, output="first.csv", *options):
        files = self.write(name, ONE_ROW), self.write("c.csv", ONE_ROW)
        self.ok("-j", "inner", "-k", "k", "--lineage=weighted", "-o", output, *options, *files)

    def test_meet_in_the_other_lineage(self):
        for first, second, prefix in (
            ("東京.csv", "大阪.csv", "__"),
            ("data.train", "data.test", "data"),
            ("data.csv", "data.test.gz", "data"),
            ("Bär2.csv", "Bür2.tsv", "B_r2_"),
        ):
            with self.subTest(second):
                self.first_step(first)
                self.write(second, ONE_ROW)
                anti = ["-j", "anti", "-k", "k"]
                saying = ["first.csv:2:", second, "--name", f"--s-name={prefix} "]
                self.warns(*anti, "first.csv", second, saying=saying)
                self.warns(*anti, second, "first.csv", saying="--r-name")
                self.assertEqual(self.rows(*anti, f"--s-name={prefix}", "first.csv", second), [])
                (row,) = self.rows(*anti, "--s-name=other", "first.csv", second)
                self.assertEqual(row[-1], "0.125")

    def test_meet_under_an_id(self):
        self.first_step("東京.csv", "first.csv", "--id=k")
        second = self.write("大阪.csv", ONE_ROW)
        self.warns("-k", "k", "--s-id=k", "first.csv", second, saying="--s-name=__ ")

    def test_meet_in_two_results(self):
        self.first_step("東京.csv", "first.csv")
        self.first_step("大阪.csv", "second.csv")
        self.warns("-k", "k", "first.csv", "second.csv", saying=["second.csv", "--name"])
        self.ok("-k", "k", "first.csv", "first.csv")
        self.first_step("名古屋.csv", "third.csv")
        self.ok("-k", "k", "first.csv", "third.csv")

    def test_other_names_raise_no_alarm(self):
        for name in ("a.csv", "my-data set.TSV", "a.csv.gz", "plain", "y.2020", "reads.bed"):
            self.first_step(name)
            self.assertEqual(self.rows("-j", "anti", "-k", "k", "first.csv", name), [])
        self.assertEqual(len(self.rows("-k", "k", "first.csv", self.write("大阪.csv", ONE_ROW))), 2)


class Columns(CommandTest):
    def test_a_fact_that_would_be_taken_for_the_lineage(self):
        for name in ("Lineage", "LINEAGE", "line_age", "λ"):
            self.write("a.csv", f"k,{name},ts,te,p\nx,B.1,0,1,0.5\nx,B.1,0,1,0.5\n")
            joined = self.ok("-j", "anti", "-e", "false", "--id=none", "--lineage=none",
                             "a.csv", "a.csv")
            self.warns("--project=k", "-", stdin=joined, saying=[f"'{name}'", "--id=none"])
            (row,) = self.rows("--project=k", "--id=none", "-", stdin=joined)
            self.assertEqual(row[-1], "0.75")

    def test_weights_count_without_a_column_of_probabilities(self):
        self.write("a.csv", "k,lineage,ts,te,p\nx,a1[0.5],0,1,0.2\ny,a2,0,1,0.2\n")
        args = ["--project=k", "--prob=none", "a.csv"]
        self.assertEqual([row[-1] for row in self.rows(*args)], ["0.5", "1"])
        self.assertIn("1 for every row whose lineage lacks a weight", self.ok("--explain", *args))


class Text(CommandTest):
    def assert_comes_back(self, names, cells):
        self.write("a.csv", [names + ["ts", "te"]] + [row + [0, 1] for row in cells])
        unchanged = ["-j", "anti", "-e", "false", "--name=a"]
        for style in ("ascii", "none"):
            for form in ("csv", "tsv"):
                with self.subTest(names=names, style=style, form=form):
                    step = [*unchanged, f"--lineage={style}", "-f", form]
                    first = self.ok(*step, "-t", ",", "a.csv", "a.csv")
                    self.write("first", first)
                    self.assertEqual(self.ok(*step, "first", "first"), first)

    def test_tabs_in_the_header_and_in_a_cell(self):
        self.assert_comes_back(["a\tb"], [["x\ty"], ["z"]])
        self.assert_comes_back(["k", "a\n\t\t\t"], [["x\ty", "z"]])

    def test_a_cell_whose_lines_are_as_wide_as_rows(self):
        for tabs in range(6):
            self.assert_comes_back(["k"], [["x" + "\t" * tabs + "\ny"], ["z"]])

    def test_a_cell_that_holds_rows(self):
        self.write("a.csv", [["k", "ts", "te"], ["x\tb1\t2\t3\t0.5\ny", 0, 1]])
        first = self.ok("--project=k", "-f", "tsv", "a.csv")
        saying = ["standard input:2:", "as one cell", "-f csv"]
        self.assertEqual(self.warns("--project=k", "-", stdin=first, saying=saying), first)

    def test_without_lineage_such_a_cell_gets_a_warning(self):
        for title, place in (("", "a.tsv:2:"), ("Title\n", "a.tsv:3:")):
            self.write("a.tsv", title + 'k\tts\tte\tp\n"x\t1\t2\t1\ny"\t0\t7\t1\n')
            out = self.warns("--project=k", "a.tsv", saying=[place, "as rows", "-f csv"])
            self.assertEqual(out.count("\n"), 3)

    def test_a_cell_that_holds_a_result(self):
        for other in ",\t":
            pasted = "pasted:\nk,ts,te,p\nz,1,2,1\nend".replace(",", other)
            self.assert_comes_back(["k", "note"], [["a", pasted], ["b", "fine"]])

    def test_other_lines_that_end_as_a_result_s_header(self):
        for end in ("ts,te", "ts,te,p"):
            for text in (f"# columns: k,{end}\nk\tts\tte\na\t0\t5\n",
                         f"Export of k,{end}\nk;ts;te\na;0;5\n",
                         f"start\tend\tk\tcols\n0\t5\ta\tid,{end}\n",
                         f'k,start,end,note\na,0,5,"x\nid\t{end.replace(",", chr(9))}\ny"\n'):
                self.write("a.txt", text)
                self.assertEqual(self.rows("--project=k", "-f", "csv", "a.txt"),
                                 [["a", "a1", "0", "5", "1"]], text)

    def test_facts_that_are_a_table_under_another_delimiter(self):
        for other in ",;|":
            self.assert_comes_back([f"start{other}end{other}k"], [[f"5{other}6{other}x"]])

    def test_a_first_name_that_starts_with_a_byte_order_mark(self):
        self.write("a.csv", "ts,te,\ufeffk\n0,1,x\n")
        first = self.ok("--project=3", "a.csv")
        self.assertEqual(self.ok("--project=\ufeffk", "-", stdin=first), first)

    def test_a_last_cell_with_a_line_break_and_then_tabs(self):
        for cell in ("a\n\t\t\tb", "a\nb\tc\td\te", "a\n\t\t\t\t\tb\n\t\t\t"):
            self.write("a.tsv", f'k\tts\tte\tnote\nx\t0\t1\t"{cell}"\ny\t0\t1\tz\n')
            rows = self.rows("--project=k,note", "-f", "csv", "a.tsv")
            self.assertEqual([row[:2] for row in rows], [["x", cell], ["y", "z"]])

    def test_stray_quotes_take_no_row_s_times_or_lineage(self):
        self.write("a.tsv", 'k\tsize\tlineage\tts\tte\na\t"\tx1\t0\t5\nb\t5"\tx2\t0\t5\n')
        rows = self.rows("--project=k", "-f", "csv", "a.tsv")
        self.assertEqual([row[:2] for row in rows], [["a", "x1"], ["b", "x2"]])
        self.write("a.tsv", 'k\tsize\tts\tte\na\t"\tNA\tNA\nb\t5"\t0\t5\n')
        out = self.warns("--project=k", "--rejects=bad.csv", "a.tsv", saying="1 bad row")
        self.assertEqual(out.splitlines()[1:], ["b\ta2\t0\t5\t1"])
        self.write("a.tsv", 'ts\tsize\tte\n0\t"\t5\nNA\t5"\t7\n')
        self.fails("--project=size", "a.tsv", saying="a.tsv:3:")

    def test_stray_quotes_on_two_good_rows_stay_text(self):
        for start, end in (("0", "1"), ("-inf", "")):
            self.write("a.tsv", f'k\tts\tte\tnote\nx\t0\t1\t"\nbad\ny\t{start}\t{end}\t5"\n')
            out = self.warns("--project=k,note", "--rejects=bad.csv", "a.tsv", saying="1 bad row")
            self.assertEqual([line.split("\t")[1] for line in out.splitlines()[1:]], ['""""', '5"'])
