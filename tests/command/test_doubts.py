"""Each warning about meaning: it comes, its advice works, and ordinary files do not raise it."""

import random
import re
import shlex
import string
import unicodedata

from harness import CommandTest, parse_csv

FILES = ("a.csv", "b.csv")
ANTI = ("-j", "anti", "-k", "k", *FILES)


class DoubtTest(CommandTest):
    def lines(self, name, *lines):
        return self.write(name, "".join(f"{line}\n" for line in lines))

    def doubts(self, *args, saying, settled_by):
        """Returns the output under the first of the options, each of which must give silence."""
        self.warns(*args, saying=saying)
        return [self.ok(*args, *shlex.split(option)) for option in settled_by][0]


class NearKeys(DoubtTest):
    def keys(self, r, s, header=("k",)):
        for name, keys in zip(FILES, (r, s)):
            rows = [[*([key] if isinstance(key, str) else key), 0, 9] for key in keys]
            self.write(name, [[*header, "ts", "te"], *rows])

    def follow_advice(self, *args):
        message = self.tpjoin(*args).err
        self.assertIn("almost match", message)
        advice, = shlex.split(re.search(r"give (--on=.*) in place of", message)[1])
        self.assertEqual(self.rows("-j", "anti", advice, *FILES), [], advice)
        return advice

    def test_each_difference_and_the_condition_that_removes_it(self):
        for r, s, function in (("North", "NORTH", "fold"), ("New York", "New\xa0 York", "fold"),
                               ("Straße", "STRASSE", "fold"), ("Zürich", "Zu\u0308rich", "fold"),
                               ("A1", "Ａ１", "fold"), ("0072", "72", "num"), ("72", "72.0", "num"),
                               ("100000", "1e+05", "num"), ("072", "7 2", "num(fold")):
            with self.subTest(r):
                self.keys([r, "5"], [s, "5"])
                self.doubts(*ANTI, saying=[f"'{r}'", f"'{s}'"], settled_by=["--no-key-warning"])
                self.assertIn(f"={function}(r.k", self.follow_advice(*ANTI))

    def test_a_key_of_several_parts(self):
        self.keys([("North", "007", "x")], [("north", "7", "x")], header=("the site", "n", "k"))
        self.assertEqual(self.follow_advice("-k", "the site,n,k", *FILES),
                         '--on=fold(r."the site") = fold(s."the site") AND num(r.n) = num(s.n) '
                         "AND r.k = s.k")
        self.keys([("a b", "c"), ("x", "y")], [("a", "b c"), ("x", "y")], header=("j", "k"))
        self.ok("-k", "j,k", *FILES)

    def test_either_input_may_have_the_odd_spelling(self):
        for r, s in ((["North"], ["North", "NORTH"]), (["North", "north"], ["North"])):
            self.keys(r, s)
            self.warns(*ANTI, saying="a key has no partner")
        self.assertIn("near keys: a.csv has 'north'", self.ok("--explain", *ANTI))

    def test_set_operations(self):
        self.keys([("North", ""), ("x", "1")], [("NORTH", ""), ("y", "1")], header=("k", "n"))
        for operation in ("except", "intersect"):
            self.doubts(f"--set={operation}", *FILES, saying=["('NORTH', NULL)", "-j anti"],
                        settled_by=["--no-key-warning"])
        self.ok("--set=union", *FILES)
        self.keys([("North", "")], [("NORTH", "")], header=("k", "n"))
        self.follow_advice("--set=except", *FILES)

    def test_no_key_in_common_is_the_same_warning(self):
        self.keys(["North"], ["NORTH"])
        self.warns(*ANTI, saying=["no key occurs in both inputs", "fold(r.k) = fold(s.k)"])

    def test_a_partner_past_the_sample_counts(self):
        filler = [f"filler{n}" for n in range(90_000)]
        self.keys(["North", *filler, "NORTH"], ["NORTH", *filler, "North"])
        for memory in ("64K", "1G"):
            self.ok("-S", memory, *ANTI)
        self.keys(["North", *filler, "NORTH"], ["NORTH", *filler])
        self.warns("-S", "64K", *ANTI, saying="'North'")

    def test_shards_warn_only_of_what_they_can_know(self):
        self.keys(["North", "x"], ["NORTH", "x"])
        for by in ("key", "row"):
            errors = [self.tpjoin(f"--shard={n}/3", f"--shard-by={by}", *ANTI).err for n in "123"]
            self.assertIn("almost match", "".join(errors))
        filler = [f"filler{n}" for n in range(90_000)]
        self.keys(["North", *filler, "NORTH"], ["NORTH", *filler, "North"])
        for by, n in ((by, n) for by in ("key", "row") for n in (1, 2, 3)):
            self.ok(f"--shard={n}/3", f"--shard-by={by}", *ANTI)

    def test_case_sensitive_ids(self):
        self.keys(["ab", "AB", "c"], ["AB", "ab", "d"])
        self.ok(*ANTI)
        rng = random.Random(1)
        for length, count in ((3, 300), (4, 8_000), (5, 3_000), (6, 60_000), (8, 100)):
            ids = ["".join(rng.choices(string.ascii_letters + string.digits, k=length))
                   for _ in range(count)]
            self.keys(ids[:count * 5 // 8], ids[count * 3 // 8:] + [ids[0].swapcase()])
            self.ok(*ANTI)
        self.keys(["aB3x", "Qw9z", "ab3X"], ["Ab3x", "Qw9z"])
        self.ok(*ANTI)

    def test_ids_that_lost_their_case_and_words_beside_ids(self):
        hashes = [f"0xAbC{n:02}dEF4a1B" for n in range(30)]
        for r, s in ((["aB3x", "1"], ["ab3x", "1"]), (hashes, [hashes[0].lower(), *hashes[1:]]),
                     (["M", "m", "F"], ["M", "F"]),
                     (["PhD", "phd", "north", *"abcdefgh"], ["PhD", "phd", "North", *"abcdefgh"])):
            self.keys(r, s)
            self.warns(*ANTI, saying="almost match")

    def test_keys_that_only_differ(self):
        self.keys(["0e12", "1.5", "resume", "a-b", "", "x"],
                  ["0e34", "15", "résumé", "ab", "", "x"])
        self.ok(*ANTI)

    def test_fold_agrees_with_python(self):
        rng = random.Random(2)
        letters = "aAßẞſİıΣσςǅÅÅéÉﬁ²Ⅻ㎒ｶﾞガ한ᄒ\u1161 \t\xa0\u2003\u3000\u2028\x85\u0301\u0323\u200b"
        words = {"<" + "".join(rng.choices(letters, k=rng.choice([1, 2, 5, 400]))) + ">"
                 for _ in range(500)}
        folded = [(word, "".join(unicodedata.normalize("NFKC", unicodedata.normalize(
            "NFKD", word).casefold()).split())) for word in sorted(words)]
        self.keys(folded, [("", "")], header=("k", "folded"))
        self.assertEqual(self.rows("-j", "anti", "-e", "fold(r.k) = r.folded", *FILES), [])


class Ranges(DoubtTest):
    def test_ranges_that_do_not_meet(self):
        self.lines("a.csv", "k,ts,te", "x,1700000000000,1700000060000")
        self.lines("b.csv", "k,ts,te", "x,1700000030,1700000090")
        output = self.doubts(
            *ANTI, saying=["1700000000000 to 1700000060000", "1700000030 to 1700000090",
                           "--r-time-format=unix-ms --s-time-format=%s"],
            settled_by=["--r-time-format=unix-ms --s-time-format=%s", "--no-key-warning"])
        self.assertIn("2023-11-14T22:13:20Z,2023-11-14T22:13:50Z", output)
        self.warns("--set=except", *FILES, saying="do not meet")
        self.ok("--set=union", *FILES)

    def test_ranges_that_touch_interleave_or_are_empty(self):
        self.lines("a.csv", "k,ts,te", "x,0,5", "x,20,25")
        for rows in (["x,25,30"], ["x,10,15"], ["x,-inf,1"], []):
            self.lines("b.csv", "k,ts,te", *rows)
            self.ok(*ANTI)

    def test_the_whole_inputs_count_and_not_the_samples(self):
        self.lines("a.csv", "k,ts,te", *(f"x,{n},{n + 1}" for n in range(150_000)))
        self.lines("b.csv", "k,ts,te", "x,149000,149500")
        for shard in ("1/1", "1/2", "2/2"):
            self.ok("-j", "inner", "-k", "k", f"--shard={shard}", "--shard-by=row", *FILES)


class Clocks(DoubtTest):
    SHIFTS = ("Name,Date,Start Time,End Time", "Al,2024-03-04,09:00,17:00",
              "Bo,2024-03-05,10:00,12:00")
    MEET = ("-j", "inner", "-e", "r.Name < s.Name", "a.csv", "a.csv")

    def test_times_of_day_beside_unused_dates(self):
        self.lines("a.csv", *self.SHIFTS)
        advice = "--start='Date+Start Time' --end='Date+End Time'"
        output = self.doubts(*self.MEET, saying=advice,
                             settled_by=[advice, "-k Date", "--time-format=%H:%M",
                                         "-e 'r.Date <= s.Date'"])
        self.assertEqual(parse_csv(output)[1:], [])
        self.warns("--project=Name", "a.csv", saying="'Date'")
        for args in (["--project=Date"], ["--check"], ["--set=union", "a.csv"]):
            self.ok(*args, "a.csv")

    def test_dates_in_other_spellings(self):
        for name, cell in (("day", "4 Mar 2024"), ("service_date", "20240304"), ("Date", "4/3/24"),
                           ("Day", "20240304"), ("Datum", "04.03.24")):
            self.lines("a.csv", f"k,{name},start,end", f"x,{cell},09:00,10:00")
            self.warns("--project=k", "a.csv", saying=f"column '{name}'")

    def test_a_date_of_birth_is_not_the_date(self):
        self.lines("a.csv", "DOB,Date,start,end", "1990-01-02,2024-03-04,9:00 AM,10:00 AM")
        self.doubts("--project=DOB", "a.csv", saying=["'Date'", "%I:%M%p"],
                    settled_by=["--time-format=%I:%M%p"])
        self.ok("--project=Date", "a.csv")

    def test_facts_that_are_no_dates(self):
        self.lines("a.csv", "k,updated,n,day,start,end",
                   "x,2024-03-04 08:15,20241304,Mon,9:00,9:30")
        self.ok("--project=k", "a.csv")

    def test_minutes_and_seconds(self):
        self.lines("a.csv", "k,start,end", "x,01:15,02:30")
        self.lines("b.csv", "k,start,end", "x,00:01:20,00:01:40")
        semi = ("-j", "semi", "-k", "k", *FILES)
        output = self.doubts(*semi, saying=["'01:15'", "--r-time-format=%M:%S"], settled_by=[
            "--r-time-format=%M:%S", "--r-time-format=%H:%M --no-key-warning"])
        self.assertIn("00:01:20,00:01:40", output)
        self.lines("a.csv", "k,start,end", "x,00:00,02:30")
        self.doubts(*semi, saying="%M:%S", settled_by=["--r-time-format=%H:%M"])
        self.lines("a.csv", "k,Start (mm:ss),End (mm:ss)", "x,01:15,02:30")
        self.doubts("--project=k", "a.csv", saying="%M:%S", settled_by=["--time-format=%M:%S"])

    def test_hours_and_minutes(self):
        self.lines("a.csv", "k,start,end", "x,00:00,08:00", "x,08:00,16:00")
        for rows in (["x,09:15:30,09:20:00"], ["x,00:02:00,00:03:00", "x,15:00:00,15:00:09"],
                     ["x,00:01,00:03"]):
            self.lines("b.csv", "k,start,end", *rows)
            self.ok(*ANTI)


class Columns(DoubtTest):
    def test_a_duration_that_may_be_a_column(self):
        self.lines("a.csv", "x,7,10,dog,2.5")
        args = ("--no-header", "--start=3", "--project=1", "a.csv")
        output = self.doubts(*args, "--duration=5", saying="--duration=c5",
                             settled_by=["--duration=c5", "--duration=5.0", "--duration=5s"])
        self.assertIn("10,12.5", output)
        for length in ("3", "4", "6", "0"):
            self.ok(*args, f"--duration={length}", "--half-open")
        self.ok("--no-header", "--start=3", "--project=2", "--duration=2", "a.csv")

    def test_p_values(self):
        for lines in (("CHR,SNP,BP,P", "1,rs1,150,3e-9", "1,rs2,160,0"),
                      ("id,beta,BP,se,p", "a,0.1,150,0.2,0.61"), ("id,BP,P", "a,150,0.000002")):
            self.lines("a.csv", *lines)
            output = self.doubts("--start=BP", "--duration=1", "--project=1", "a.csv",
                                 saying=["p-values", "--prob=none"],
                                 settled_by=["--prob=none", "--prob=p"])
            self.assertEqual([row[-1] for row in parse_csv(output)[1:]], ["1"] * (len(lines) - 1))

    def test_probabilities(self):
        for lines in (("k,ts,te,p", "x,1,2,3e-9"), ("chr,start,end,p", "1,1,2,0.9"),
                      ("k,start,end,probability", "x,1,2,1e-7"), ("k,start,end,p", "x,1,2,1e-7"),
                      ("SNP,lineage,ts,te,p", "rs1,a1,1,2,3e-9"),
                      ("k,start,end,P", "x,1,2,1e-7", "x,1,2,0.5", "x,1,2,0.9")):
            self.ok("--project=1", self.lines("a.csv", *lines))


class Numbers(DoubtTest):
    def test_genome_coordinates_near_twenty_million(self):
        rng = random.Random(3)
        for low, high in ((19_000_000, 22_000_000), (20_200_101, 20_201_231),
                          (20_200_101, 20_200_140)):
            spans = [sorted(rng.sample(range(low, high), 2)) for _ in range(300)]
            self.lines("a.csv", "k,start,end", *(f"{n},{s},{e}" for n, (s, e) in enumerate(spans)))
            ends = {row[0]: int(row[-2]) for row in self.rows("--project=k", "--closed", "a.csv")}
            self.assertEqual(ends, {str(n): end + 1 for n, (_, end) in enumerate(spans)})

    def test_positions_that_all_happen_to_be_dates(self):
        self.lines("a.csv", "chrom,pos", "1,20100131")
        output = self.doubts("--project=1", "--start=pos", "--duration=500", "a.csv",
                             saying="chromosomes",
                             settled_by=["--time-format=number", "--time-format=%Y%m%d"])
        self.assertIn("20100631", output)

    def test_dates_with_one_that_is_none(self):
        self.lines("a.csv", "k,start,end", *["x,20200101,20200131"] * 20, "y,20200101,20200230")
        args = ("--project=k", "--closed", "--lineage=none", "a.csv")
        output = self.doubts(*args, saying=["'20200230' in line 22", "%Y%m%d"],
                             settled_by=["--null=20200230", "--time-format=number"])
        self.assertIn("x,20200101,20200201", output)

    def test_dates_with_another_end_for_none(self):
        for header, end in (("start,end", "29991231"), ("start,end", "47121231"),
                            ("start_date,end_date", "20209999")):
            self.lines("a.csv", f"k,{header}", "x,20200101,20200131", f"y,20200101,{end}")
            self.doubts("--project=k", "--closed", "a.csv", saying=end,
                        settled_by=[f"--null={end}"])

    def test_bare_lengths_beside_milliseconds(self):
        self.lines("a.csv", "k,start,end", "x,1700000000000,1700000000999")
        args = ("--project=k", "--time-format=unix-ms", "a.csv")
        self.doubts(*args, "--duration=60000", saying="60000ms",
                    settled_by=["--duration=60000ms", "--duration=60000s", "--duration=3600"])
        self.doubts(*args, "--closed=1", saying="1ms", settled_by=["--closed=1ms"])

    def test_the_last_day_of_eight_digit_dates(self):
        self.lines("a.csv", "k,start_date,end_date", "x,20200101,20200131")
        self.doubts("--project=k", "a.csv", saying="--closed",
                    settled_by=["--closed", "--half-open", "--time-format=number"])
        self.ok("--project=k", self.lines("a.csv", "k,start,end", "x,20200101,20200131"))

    def test_packed_timestamps(self):
        self.lines("a.csv", "k,start,end", "x,20200101090000,20200101095959")
        self.doubts("--project=k", "--closed=1s", "a.csv", saying="%Y%m%d%H%M%S",
                    settled_by=["--time-format=%Y%m%d%H%M%S", "--time-format=number"])
        self.ok("--project=k", "a.csv")

    def test_durations_beside_unix_times_of_another_unit(self):
        self.lines("a.csv", "k,start,took_ms,took_s", "x,1700000000,250,1")
        output = self.doubts("--project=k", "--duration=took_ms", "a.csv", saying="as they stand",
                             settled_by=["--time-format=%s", "--time-format=number"])
        self.assertIn("22:13:20.25Z", output)
        self.ok("--project=k", "--duration=took_s", "a.csv")

    def test_durations_whose_unit_is_in_doubt(self):
        self.lines("a.csv", "k,start,elapsed", "x,1700000000000,250")
        self.doubts("--project=k", "--time-format=unix-ms", "--duration=elapsed", "a.csv",
                    saying="--duration='elapsed[ms]'",
                    settled_by=["--duration='elapsed[ms]'", "--duration='elapsed[s]'"])
        self.lines("a.csv", "k,start,term_m", "x,2024-01-31,1")
        output = self.doubts("--project=k", "--duration=term_m", "a.csv", saying="term_m[mo]",
                             settled_by=["--duration='term_m[mo]'", "--duration='term_m[min]'"])
        self.assertIn("2024-02-29", output)
        self.lines("a.csv", "k,start,stay_min", "x,2024-01-31,1")
        self.warns("--project=k", "--duration=stay_min", "a.csv", saying="stay_min[d]")

    def test_seconds_beside_another_unit(self):
        self.lines("a.csv", "k,start", "x,500")
        self.lines("b.csv", "k,start_ms,end_ms", "x,0,1000")
        output = self.doubts("--r-duration=1s", *ANTI, saying="--r-start='start[ms]'",
                             settled_by=["--r-start='start[ms]'", "--r-time-format=number"])
        self.assertIn("1000,1500", output)
        self.assertIn("doubt:", self.tpjoin("--explain", "--r-duration=1s", *ANTI).out)


class LengthsInOptions(DoubtTest):
    """The lengths and times of shaping, conditions and summaries, beside numbers."""

    PROJECT = ("--project=k", "--lineage=none", "a.csv")
    INNER = ("-j", "inner", "-k", "k", "--lineage=none", *FILES)
    UNITS = ("--pad=1h", "--pad=0,1h", "--merge=1h", "--total=h", "--total --every=1h")

    def times(self, *rows, header="k,ts,te", name="a.csv"):
        self.lines(name, header, *(f"x,{start},{end}" for start, end in rows))

    def project(self, *options):
        return [",".join(row[1:]) for row in self.rows(*options, *self.PROJECT)]

    def test_lengths_make_eight_digits_dates(self):
        self.times((20240228, 20240301), (20240302, 20240331))
        self.assertEqual(self.project("--pad=0,1")[1], "20240302,20240401,1")
        self.assertEqual(self.project("--total"), ["31,31"])
        self.assertEqual(self.project("--total", "--time-format=number"), ["102,102"])
        for length in ("2", "INTERVAL '48h'"):
            self.assertEqual(self.project(f"--where=te - ts = {length}"), ["20240228,20240301,1"])
        self.times((20240101, 20240131), (20240201, 20240203))
        self.assertEqual(self.project("--merge=1"), ["20240101,20240203,1"])

    def test_a_length_in_a_join_makes_both_inputs_dates(self):
        self.times((20240228, 20240301))
        self.times((20240201, 20240331), name="b.csv")
        self.assertEqual(len(self.rows("-e", "overlap() = 2", *self.INNER)), 1)
        self.assertIn("20240229,20240301", self.ok("--s-pad=-28,0", *self.INNER))
        self.lines("b.csv", "k,v", "x,1")
        self.assertIn("20240228,20240302", self.ok("--s-always", "--r-pad=0,1", *self.INNER))

    def test_a_written_date_makes_eight_digits_dates(self):
        self.times((20240228, 20240305))
        for during in ("2024-03-01,", "Mar 1, 2024,", "2024-03-01,20240401"):
            self.assertEqual(self.project(f"--during={during}"), ["20240301,20240305,1"])
        self.assertEqual(self.project("--where=ts < '2024-02-29'"), ["20240228,20240305,1"])
        self.assertEqual(self.project("--where=ts < '2024-02-28'"), [])

    def test_eight_digits_stay_numbers_where_it_does_not_matter(self):
        self.times((20240228, 20240305))
        for option in ("--merge", "--count", "--during=20240250,", "--where=ts < te",
                       "--where=k <> '2024-03-01'"):
            self.assertNotIn("YYYYMMDD", self.ok("--explain", option, *self.PROJECT), option)
        self.assertIn("YYYYMMDD", self.ok("--explain", "--merge=0", *self.PROJECT))

    def test_parts_of_days_put_eight_digit_dates_on_the_clock(self):
        self.times((20240330, 20240331))
        zone = "--tz=Europe/Berlin"
        self.assertEqual(self.project(zone, "--pad=0,1d"), ["20240330,20240401,1"])
        self.assertEqual(self.project("--pad=0,6h"), ["2024-03-30T00:00:00,2024-03-31T06:00:00,1"])
        self.assertEqual(self.project(zone, "--pad=0,6h"),
                         ["2024-03-29T23:00:00Z,2024-03-31T05:00:00Z,1"])
        self.assertEqual(self.project("--total=h", "--every=12h")[1],
                         "12,12,2024-03-30T12:00:00,2024-03-31T00:00:00")
        self.assertEqual(self.project(zone, "--total=h", "--every=12h")[1],
                         "12,12,2024-03-30T11:00:00Z,2024-03-30T23:00:00Z")

    def test_a_unit_beside_numbers_of_none(self):
        self.times((0, 7200))
        for options in self.UNITS:
            self.doubts(*options.split(), *self.PROJECT,
                        saying=[options.split()[-1], "--start='ts[s]'"],
                        settled_by=["--start='ts[s]'", "--time-format=number"])
        self.assertEqual(self.project("--total=h", "--start=ts[min]"), ["120,120"])
        self.lines("a.csv", "k,at", "x,5")
        self.doubts("--pad=1s", *self.PROJECT, saying="--at='at[s]'", settled_by=["--at='at[s]'"])

    def test_units_that_leave_no_doubt(self):
        for header, row in (("k,ts,te", (1700000000, 1700007200)), ("k,start_ms,end_ms", (0, 50)),
                            ("k,ts,te", ("2024-03-01", "2024-03-02")),
                            ("k,ts,te", ("09:00", "10:00"))):
            self.times(row, header=header)
            for options in self.UNITS:
                self.project(*options.split())
        self.times((0, 7200))
        for options in ("--pad=5", "--merge=5", "--merge=0s", "--total --every=3600"):
            self.project(*options.split())
        self.assertEqual(len(self.project("--where=te - ts = INTERVAL '2h'")), 1)

    def test_only_the_padded_input_is_in_doubt(self):
        self.times((0, 9))
        self.times((0, 9), name="b.csv")
        self.doubts("--s-pad=1s", *self.INNER, saying=["b.csv", "--s-start='ts[s]'"],
                    settled_by=["--s-time-format=number"])
        self.times((0, 9), header="k,start_ms,end_ms")
        self.doubts("--s-pad=1s", *self.INNER, saying="--s-start='ts[ms]'",
                    settled_by=["--s-start='ts[ms]'"])

    def test_a_unit_beside_numbers_that_are_no_seconds(self):
        for header, row, fit in (("k,ts,te", (1700000000000, 1700000005000), "unix-ms"),
                                 ("k,start_date,te", (45000, 45001), "excel")):
            self.times(row, header=header)
            for options in (*map(str.split, self.UNITS), ["--where=te - ts > INTERVAL '1s'"]):
                options = (*options, "--start=2", "--end=3")
                self.fails(*options, *self.PROJECT, saying=f"--time-format={fit}")
                self.assertTrue(self.project(*options, f"--time-format={fit}"))
            self.project("--start=2", "--end=3", "--pad=1")

    def test_a_written_date_beside_numbers_names_their_format(self):
        self.times((1700000000, 1700007200))
        for option in ("--during=2023-11-14T23:00Z,", "--where=ts > '2023-01-01T00:00Z'"):
            self.fails(option, *self.PROJECT, saying="--time-format=%s", status=2)
            self.assertEqual(len(self.project(option, "--time-format=%s")), 1)

    def test_bare_thousands_beside_milliseconds(self):
        self.times((1700000000000, 1700000005000))
        for option in ("--pad=", "--pad=0,", "--merge="):
            self.doubts(f"{option}5000", "--time-format=unix-ms", *self.PROJECT, saying="5000ms",
                        settled_by=[f"{option}5000ms", f"{option}5000s", f"{option}5"])

    def test_packed_times_that_count_as_numbers(self):
        self.times((20200101090000, 20200101100000))
        for option in ("--total", "--total=h", "--pad=5m", "--where=te - ts > 5"):
            self.doubts(option, *self.PROJECT, saying="%Y%m%d%H%M%S",
                        settled_by=["--time-format=%Y%m%d%H%M%S", "--time-format=number"])
        self.project("--merge")
        self.times(*[(20200101, 20200131)] * 20, (20200101, 20200230))
        self.doubts("--pad=1d", *self.PROJECT, saying="'20200230'", settled_by=["--null=20200230"])
