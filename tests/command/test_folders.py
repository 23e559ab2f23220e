"""A folder is one relation: it gives what its files would as one, and messages name each file."""

import gzip
import os
import random

from cases import seeds, tuning
from harness import CommandTest, format_csv, parse_csv
from parts import COMMANDS, random_table, write_parts
from shrink import SIZES_OF_NO_EFFECT

HEADER = "k,ts,te,p\n"
BED = ("--no-header", "--start=2", "--end=3")


class FolderTest(CommandTest):
    def folder(self, files, name="d"):
        for file, content in files.items():
            self.write(f"{name}/{file}", content)
        return name

    def listing(self, name, *options, **how):
        """Each row's facts, variable, start and end."""
        return [",".join(row[:-1]) for row in self.rows("--project=k", *options, name, **how)]


class Files(FolderTest):
    def test_they_count_on_in_the_byte_order_of_their_names(self):
        names = ["10.csv", "9.csv", "B", "a.csv", "é.csv"]
        self.folder({name: f"{HEADER}{n},1,2,1\n{n},3,4,1\n" for n, name in enumerate(names)})
        self.folder({"_SUCCESS": "", ".a.csv.crc": b"\0\1", "_temporary/0/a.csv": "junk"})
        self.assertEqual(self.listing("d", env={"LC_ALL": "C.UTF-8"}),
                         [f"{n // 2},d{n + 1},{n % 2 * 2 + 1},{n % 2 * 2 + 2}" for n in range(10)])

    def test_the_relation_is_named_after_the_folder(self):
        for name, given, variable in (("days", "days/", "days1"), ("x/y", "x/y/.", "y1"),
                                      ("out.csv", "out.csv", "out1"),
                                      ("y2024", "y2024//", "y2024_1"),
                                      ("sales.eu", "sales.eu", "sales_eu1")):
            self.folder({"a.csv": HEADER + "a,1,2,0.5\n"}, name)
            self.assertEqual(self.listing(given), [f"a,{variable},1,2"])
        self.assertEqual(self.rows("-j", "inner", "-e", "days.k = y.k", "days", "x/y")[0][2:],
                         ["days1 & y1", "1", "2", "0.25"])
        self.assertEqual(self.rows("--set=intersect", "days", "./days/")[0][-1], "0.5")

    def test_each_has_its_own_header_encoding_and_compression(self):
        self.folder({"1": "k,ts,te,p\né,1,2,1\n",
                     "2": gzip.compress("Report\n\np;te;K;ts\n1;4;é;3\n".encode("utf-16")),
                     "3": "\ufeffte,k,ts,p,,\r\n6,é,5,1,,\r\n",
                     "4": "ts\tk\tp\tte\n7\té\t1\t8",
                     "5": " k | ts | te | p\n---+----+----+---\n é | 9 | 10 | 1\n(1 row)\n"})
        self.assertEqual(self.listing("d"),
                         ["é,d1,1,2", "é,d2,3,4", "é,d3,5,6", "é,d4,7,8", "é,d6,9,10"])

    def test_names_that_occur_twice_or_are_empty(self):
        self.folder({"1": ",k,x,x,ts,te\n0,a,1,2,1,2\n", "2": "x,ts,x,te,k,\n3,1,4,2,b,1\n"})
        rows = self.rows("-j", "anti", "-e", "true", "d", self.write("s.csv", "ts,te\n"))
        self.assertEqual([row[:4] for row in rows], [["0", "a", "1", "2"], ["1", "b", "3", "4"]])

    def test_without_headers_each_may_have_a_preamble(self):
        self.folder({"1": "track name=a\nc\t1\t2\n", "2": "", "3": "track name=b\nc\t3\t4\n"})
        self.assertEqual(self.rows("--project=c1", "--no-header", "--start=2", "--end=3", "-fcsv",
                                   "d"), [["c", "d2", "1", "2", "1"], ["c", "d4", "3", "4", "1"]])

    def test_a_first_file_without_rows_does_not_lead(self):
        self.folder({"1": "track name=a1\n#chrom\n", "2": "c\t3\t4\n"}, "bed")
        self.assertEqual(self.rows("--project=c1", *BED, "-fcsv", "bed"),
                         [["c", "bed1", "3", "4", "1"]])
        self.folder({"1": "browser start,1,2\n", "2": "c,3,4\n"}, "log")
        self.assertEqual(len(self.rows("--project=c1", *BED, "log")), 2)
        self.folder({"part-0": '""\n', "part-1": HEADER + "a,1,2,1\n"})
        self.assertEqual(self.listing("d"), ["a,d1,1,2"])

    def test_a_stray_quote_in_a_first_row_swallows_nothing(self):
        self.folder({"1": "a\t1\t2\tv\n", "2": 'b\t1\t2\t"x\nc\t1\t2\tw\nd\t1\t2\t5"\n'})
        rows = self.rows("--project=1", *BED, "-fcsv", "d")
        self.assertEqual([row[0] for row in rows], [*"abcd"])

    def test_row_names_and_rules(self):
        self.folder({n: f'"k" "ts" "te"\n"{n}" "a{n}" 1 2\n' for n in "12"})
        self.assertEqual(self.listing("d"), ["a1,d1,1,2", "a2,d2,1,2"])
        self.folder({"1": "k|ts|te\na|1|2\n", "2": 'k|ts|te\n-+--+--\n"b|1|2\nc"|1|2\n'}, "e")
        self.assertEqual(self.listing("e"), ['"b,e3,1,2', "a,e1,1,2", 'c",e4,1,2'])

    def test_guesses_rest_on_more_than_the_first(self):
        self.folder({"0": "k,ts,te\n", "1": "k,ts,te\na,01/03/2024,02/03/2024\n",
                     "2": "te,ts,k\n14/03/2024,13/03/2024,b\n"})
        self.assertEqual(self.listing("d", "--half-open"),
                         ["a,d1,2024-03-01,2024-03-02", "b,d2,2024-03-13,2024-03-14"])
        self.folder({"3": "k,ts,te\n\nc,03/15/2024,03/16/2024\n"})
        self.fails("--project=k", "d", saying=["d/3:3:", "line 2 of d/2"])

    def test_empty_ones(self):
        self.folder({"part-0": "", "part-1": HEADER + "a,1,2,1\n", "part-2": gzip.compress(b"")})
        self.assertEqual(self.listing("d"), ["a,d1,1,2"])
        self.folder({"x": "\n", "y": ""})
        self.warns("--project=k", "d", saying="d/x: is empty")
        self.fails("--project=k", self.folder({"part-0": ""}, "e"), saying="e/part-0: the input")
        self.fails("--project=k", self.folder({"_SUCCESS": ""}, "f"), saying="f: the folder has no")

    def test_the_open_files_do_not_grow_with_their_number(self):
        self.folder({f"{n:04}": f"{HEADER}a,{n},{n + 1},1\n" for n in range(2500)})
        rows = self.rows("-j", "inner", "-k", "k", "d", "d", ulimit="-n 12")
        self.assertEqual([row[1] for row in rows], [f"d{n} & d{n}" for n in range(1, 2501)])


class Faults(FolderTest):
    def setUp(self):
        super().setUp()
        self.folder({"a.csv": HEADER + "a,1,5,0.5\nb,1,5,0.5\n"})

    def refused(self, content, saying, *options):
        """Both within the sample and past it."""
        self.folder({"b.csv": content, "aa.csv": HEADER + "c,1,2,1\n" * 40})
        for shrink in ("", "SAMPLE_SIZE=256"):
            with self.subTest(content=content, shrink=shrink):
                self.fails("--project=k", *options, "d", saying=saying,
                           env={"TPJOIN_SHRINK": shrink})

    def test_a_header_that_differs(self):
        self.refused("k,ts,te\n", ["d/b.csv:1:", "lacks the column 'p' of d/a.csv"])
        self.refused("k;ts;p\nx;1;1\n", ["d/b.csv:1:", "lacks the column 'te'"], "--end=te")
        self.refused("# note\nk,ts,te,p,z\nx,1,2,1,\n", ["d/b.csv:2:", "adds the column 'z'"])
        self.refused("x,1,2,1\n", ["d/b.csv:1:", "lacks the column 'k'"])
        self.refused("x,1,2,1\n" + HEADER + "x,1,2,1\n", ["d/b.csv:1:", "above the header"])

    def test_a_bad_row_has_its_own_file_and_line(self):
        self.refused('p,k,ts,te\n1,"x\ny",1,2\n1,x,soon,2\n', ["d/b.csv:4:", "'soon'"])
        self.warns("--project=k", "--rejects=bad.csv", "d", saying="1 bad row")
        self.assertEqual([row[:2] + row[3:] for row in parse_csv(self.read("bad.csv"))[1:]],
                         [["d/b.csv", "4", "1,x,soon,2"]])

    def test_a_file_that_ends_early_does_not_run_into_the_next(self):
        self.folder({"c.csv": HEADER + 'y",1,2,1\n'})
        self.refused(HEADER + '"x', ["d/b.csv:2:", "broken quoting"])
        self.refused(gzip.compress((HEADER + "x,1,2,1\n").encode())[:-4], ["d/b.csv", "truncated"])

    def test_another_delimiter_may_mean_another_decimal_mark(self):
        self.refused("k;ts;te;p\nz;1.500;2.500;1\n", ["d/b.csv: has another delimiter"])
        self.assertIn("z,d43,1.5,2.5", self.listing("d", "--time-format=decimal-point"))
        self.folder({"1": "k;ts;te\na;1,5;2\n", "2": 'k,ts,te\nb,"1,500","2,500"\n'}, "e")
        self.fails("--project=k", "e", saying="e/2: has another delimiter")

    def test_without_headers_a_line_that_does_not_fit_is_no_title(self):
        self.folder({"1": "a,1,2\n", "2": "b\nc,3,4\n"}, "e")
        self.fails("--project=1", *BED, "e", saying="e/2:1: too few cells")
        self.folder({"2": "b;1;2\n"}, "e")
        self.fails("--project=1", "--no-header", "--always", "e", saying="e/2:1: too few cells")
        self.folder({"1": "Monday\na,1,2\nb,1,2\n", "2": "Tuesday\nc,3,4\n"}, "e")
        self.assertEqual(len(self.rows("--project=1", *BED, "e")), 3)
        self.folder({"3": "Internal Server Error\n"}, "e")
        self.fails("--project=1", *BED, "e", saying="e/3:1: is no row")

    def test_a_count_is_that_of_its_file(self):
        self.refused(HEADER + "x,1,2,1\n(43 rows)\n", ["d/b.csv:3:", "says 43 rows", "has 1"])

    def test_messages_about_two_rows_name_both_files(self):
        self.folder({"b.csv": HEADER + "\n\na,2,3,0.7\n"})
        self.fails("--project=k", "--exclusive=k", "d", saying=["d/a.csv:2:", "line 4 of d/b.csv"])
        self.assertIn("d/b.csv:4: overlaps line 2 of d/a.csv", self.tpjoin("--check", "d").out)
        self.folder({"1": "k,lineage,ts,te,p\na,x,1,2,0.5\n",
                     "2": "k,lineage,ts,te,p\n\nb,x,1,2,0.6\n"}, "e")
        self.assertRegex(self.tpjoin("--check", "e").out, "e/2:3: the variable x .* at e/1:2\n")

    def test_a_warning_comes_once(self):
        self.folder({name: (HEADER + "é,1,2,1\n").encode("cp1252") for name in "bc"})
        self.warns("--project=k", "d", saying="d/b: is not UTF-8")

    def test_nothing_in_it_is_passed_over(self):
        os.mkfifo(self.dir / "d" / "pipe")
        self.fails("--project=k", "d", saying="d/pipe: is a pipe")
        os.remove(self.dir / "d" / "pipe")
        os.symlink("nowhere", self.dir / "d" / "link")
        self.fails("--project=k", "d", saying="d/link: cannot open")
        os.remove(self.dir / "d" / "link")
        self.folder({"day=1/a.csv": HEADER})
        self.fails("--project=k", "d", saying="d/day=1: is a folder")

    def test_no_output_goes_into_it(self):
        for words in ("--rejects=d/a.csv", "-o d/out.csv", "--shuffle=d --step=plan:2"):
            self.fails("--project=k", *words.split(), "d/", saying="in a folder", status=2)
        self.ok("--project=k", "--rejects=d/_bad.csv", "d/")


class AsOneFile(FolderTest):
    def test_every_operation(self):
        for seed in seeds(65, 13, 13):
            rng = random.Random(seed)
            for side in "rs":
                table = random_table(rng)
                self.write(f"{seed}/one/{side}.csv", format_csv(table))
                write_parts(self, rng, f"{seed}/parts/{side}", table)
            words = [*COMMANDS[seed % len(COMMANDS)].split(), "-fcsv", "--no-key-warning"]
            sides = "r" if words[0].startswith("--project") else "rs"
            options, env = tuning(rng, SIZES_OF_NO_EFFECT)
            with self.subTest(seed=seed, words=words):
                self.assertEqual(
                    self.ok(*words, *options, *(f"{seed}/parts/{side}" for side in sides), env=env),
                    self.ok(*words, *(f"{seed}/one/{side}.csv" for side in sides)))
