"""The options that shape an input, each on examples whose answers can be checked by hand."""

import json
import random

from harness import CommandTest, by_variant, parse_csv


class ShapingTest(CommandTest):
    def lines(self, name, *lines):
        return self.write(name, "".join(f"{line}\n" for line in lines))

    def shaped(self, *args, **how):
        """Each row of x.csv that is left, as 'variable start end', in the order of the file."""
        rows = self.rows("-j", "anti", "-e", "false", "--s-always", "--no-key-warning", *args,
                         "x.csv", self.lines("none.csv", "nothing"), **how)
        rows.sort(key=lambda row: int(row[-4][1:]))
        return [" ".join(row[-4:-1]).strip() for row in rows]

    def refuses(self, *args, saying):
        for explain in ((), ("--explain",)):
            self.fails("--project=", *args, *explain, "x.csv", saying=saying, status=2)

    def rejected_lines(self):
        return [int(row[1]) for row in parse_csv(self.read("bad.csv"))[1:]]


class Always(ShapingTest):
    def table(self, *lines, options=(), columns="k"):
        self.lines("x.csv", *lines)
        rows = self.rows(f"--project={columns}", "--always", "-f", "csv", *options, "x.csv")
        return [row[:-3] for row in rows]

    def test_a_lookup_table_takes_the_other_inputs_times(self):
        self.lines("r.csv", "k,ts,te", "a,2024-01-01,2024-01-05", "b,2024-01-02,")
        self.lines("s.csv", "k,team,p", "a,red,0.5", "b,blue,1")
        self.assertEqual(self.rows("-j", "inner", "-k", "k", "--s-always", "r.csv", "s.csv"),
                         [["a", "red", "r1 & s1", "2024-01-01", "2024-01-05", "0.5"],
                          ["b", "blue", "r2 & s2", "2024-01-02", "", "1"]])

    def test_columns_named_like_times_are_facts(self):
        self.lines("x.csv", "k,start,end", "a,left,right")
        self.assertEqual(self.rows("--project=start,end", "--always", "x.csv"),
                         [["left", "right", "x1", "-infinity", "", "1"]])

    def test_the_header_and_the_delimiter_are_found_without_times(self):
        for lines in (("k", "a", "b"), ("k;rate", "a;1,5", "b;2,5"), ("k\tv", "a\tx, y", "b\tz, w"),
                      ("Teams", "", "k,v", "a,1", "b,2"), ("Teams,,", "k,v,w", "a,1,", "b,2,"),
                      ("# by hand", "k,v", "a,x", "# later", "b,y"), ("#k,v", "a,1", "b,2"),
                      ("k,2020,2021", "a,1,2", "b,3,4"), ("k,v,w", "a,from,to", "b,1,2"),
                      ("| k | v |", "|---|---|", "| a | x |", "| b | y |"),
                      (" k | v", "---+---", " a | x", " b | y", "(2 rows)"),
                      (" k", "---", " a", " b", "(2 rows)")):
            with self.subTest(lines):
                self.assertEqual([row[0] for row in self.table(*lines)], ["a", "b"])

    def test_what_could_be_a_row_is_one(self):
        self.assertEqual(self.table("k,v", "-,-", "#f00,red"), [["#f00", "x2"], ["-", "x1"]])
        self.assertEqual(self.table("k,v", "2 rows in set,x"), [["2 rows in set", "x1"]])
        self.assertEqual(self.table("a,1", "b,2", options=["--no-header"], columns="c1"),
                         [["a", "x1"], ["b", "x2"]])

    def test_bad_rows(self):
        for lines, saying in ((("k,v", "a,x", "b,y", "c,1,2"), "x.csv:4: too many cells"),
                              (("k,v", "a,x", "k,v"), "x.csv:3: the header is repeated"),
                              (("1,5", "2,6"), "give --no-header")):
            self.fails("--project=1", "--always", self.lines("x.csv", *lines), saying=saying)

    def test_during_gives_the_kind_of_time(self):
        self.lines("x.csv", "k", "a")
        for options, bounds in ((["--during=2,8.5"], ["2", "8.5"]),
                                (["--during=2024-03-01,"], ["2024-03-01", ""]),
                                (["--during=,09:30"], ["-infinity", "09:30:00"]),
                                (["--during=2024-03-01,2024-03-02", "--tz=+01:00"],
                                 ["2024-02-29T23:00:00Z", "2024-03-01T23:00:00Z"])):
            self.assertEqual(self.rows("--project=", "--always", *options, "x.csv"),
                             [["x1", *bounds, "1"]])
        self.refuses("--always", "--during=5,2024-03-01", saying="cannot be compared")

    def test_the_error_for_a_table_without_times_names_the_option(self):
        for header in ("k", "k,v"):
            self.fails("--project=k", self.lines("x.csv", header), saying="--always")

    def test_without_a_header_a_first_row_may_start_with_a_hash(self):
        self.assertEqual(self.table("#general,public", "#dev,private", options=["--no-header"],
                                    columns="c1"), [["#dev", "x2"], ["#general", "x1"]])

    def test_the_header_of_a_list_is_no_title(self):
        self.lines("x.csv", "name", "Smith, J", "Doe, K")
        self.fails("--project=1", "--always", "x.csv", saying=["x.csv:2", "quote the cells"])


class Instants(ShapingTest):
    def test_an_instant_meets_the_rows_that_hold_at_it(self):
        self.lines("r.csv", "k,when", "a,2", "a,5", "a,4.999999999999999999", "a,1")
        self.lines("s.csv", "k,ts,te", "a,2,5")
        self.assertEqual(self.ok("-j", "inner", "-k", "k", "--r-at=when", "r.csv", "s.csv"),
                         "k,lineage,at,p\na,r1 & s1,2,1\na,r3 & s1,4.999999999999999999,1\n")

    def test_at_is_detected_only_where_there_is_no_interval(self):
        for header, role in (("k,at", "instant:     'at'"), ("k,At", "instant:     'At'"),
                             ("At,at", "instant:     'at'"), ("start,at", "instant:     'at'"),
                             ("at,start,end", "start:       'start'"),
                             ("at,started_at,ended_at", "start:       'started_at'")):
            self.lines("x.csv", header, ",".join("123"[:header.count(",") + 1]))
            self.assertIn(role, self.ok("--check", "--explain", "x.csv"))

    def test_a_column_at_under_a_title_and_beside_words_for_bounds(self):
        self.lines("x.csv", "Door log,,", "old,new,at", "start,stop,3", "from,to,5")
        self.assertEqual(self.shaped("--r-pad=0,1"), ["x1 3 4", "x2 5 6"])
        self.assertEqual(self.shaped("--r-duration=2"), ["x1 3 5", "x2 5 7"])

    def test_every_spelling_of_a_start_serves(self):
        self.lines("x.csv", "day,clock", "2024-03-01,09:30")
        self.assertEqual(self.shaped("--r-at=day+clock", "--pad=0,1h"),
                         ["x1 2024-03-01T09:30:00 2024-03-01T10:30:00"])
        self.lines("x.csv", "k,t0", "a,1500")
        self.assertEqual(self.shaped("--r-at=t0[ms]", "--pad=1s"), ["x1 500 2500"])

    def test_closed_passes_over_them(self):
        self.lines("x.csv", "k,at", "a,2.5")
        self.assertEqual(self.shaped("--closed", "--pad=1"), ["x1 1.5 3.5"])

    def test_an_instant_must_be_a_point(self):
        for cell, saying in (("", "the instant is empty"), ("-infinity", "no point in time"),
                             ("soon", "'soon' is no point in time"), ("3x", "the instant '3x'")):
            self.lines("x.csv", "k,at", "a,1", f"b,{cell}")
            self.fails("--project=", "--pad=1", "x.csv", saying=["x.csv:3:", saying])

    def test_during_keeps_its_start_and_not_its_end(self):
        self.lines("r.csv", "k,at", "a,1", "a,2", "a,5", "a,6")
        self.lines("s.csv", "k", "a")
        rows = self.rows("-j", "semi", "-k", "k", "--s-always", "--r-during=2,6", "r.csv", "s.csv")
        self.assertEqual([row[-2] for row in rows], ["2", "5"])

    def test_the_warning_on_ranges_shows_the_instants(self):
        self.lines("r.csv", "k,at", "a,1", "a,3")
        self.lines("s.csv", "k,ts,te", "a,10,20")
        self.warns("-k", "k", "r.csv", "s.csv", saying="r.csv runs from 1 to 3,")

    def test_check(self):
        self.lines("x.csv", "k,at", "a,1", "a,2", "b,2", "a,2")
        self.assertEqual(self.tpjoin("--check", "x.csv").out,
                         "x.csv:5: overlaps line 3, which has equal facts, at 2\n"
                         "x.csv: 4 rows from 1 to 2; 1 overlapping a row with equal facts\n")


class Results(ShapingTest):
    def test_facts_cannot_pass_for_another_table(self):
        for ending, cells, options in (("lineage,at,p", "v,1,1", ["--pad=0,1"]),
                                       ("at,p", "1,1", ["--pad=0,1"]),
                                       ("length,expected_length,ts,te", "1,1,1,2", []),
                                       ("length,expected_length,total_n,ts,te", "1,1,7,1,2", [])):
            with self.subTest(ending):
                self.lines("x.csv", f"a;start;end;b,{ending}", f"c;3;4;d,{cells}")
                row, = self.rows("--project=1", *options, "x.csv")
                self.assertEqual([row[0], *row[-3:]], ["c;3;4;d", "1", "2", "1"])

    def test_a_duration_warns_if_a_fact_passes_for_the_start(self):
        self.lines("x.csv", "start,lineage,at,p", "1,a1,10,1")
        self.warns("--project=", "--duration=1", "x.csv", saying=["'start'", "--start=at"])
        self.assertEqual(self.shaped("--r-duration=1", "--r-start=at"), ["a1 10 11"])


class KeepTimes(ShapingTest):
    def test_the_cells_stay_as_written(self):
        self.lines("x.csv", "k,Start,Length", "a,1.50,2m")
        self.assertEqual(
            self.rows("--project=Start,Length", "--duration=Length", "--keep-times", "x.csv"),
            [["1.50", "2m", "x1", "1.5", "121.5", "1"]])

    def test_both_columns_of_a_bound_stay(self):
        self.lines("x.csv", "day,in,out", "2024-03-01,22:00,06:00")
        self.assertEqual(self.rows("--project=day,in,out", "--start=day+in", "--end=day+out",
                                   "--keep-times", "x.csv")[0][:3],
                         ["2024-03-01", "22:00", "06:00"])

    def test_a_date_beside_a_time_of_day_is_no_bound(self):
        self.lines("x.csv", "Date,Time", "2024-01-01,10:00", "2024-01-02,10:00")
        options = ("--start=Date+Time", "--duration=1h", "--where=Date = '2024-01-01'")
        self.refuses(*options, saying="no fact and no bound")
        self.assertEqual(len(self.rows("--project=", "--keep-times", *options, "x.csv")), 1)


class Pad(ShapingTest):
    def test_numbers(self):
        self.lines("x.csv", "k,ts,te", "a,10,20", "b,10,14", "c,-infinity,5", "d,7,", "e,3,3")
        for pad, rows in (("2", ["x1 8 22", "x2 8 16", "x3 -infinity 7", "x4 5", "x5 1 5"]),
                          ("0,0.5", ["x1 10 20.5", "x2 10 14.5", "x3 -infinity 5.5", "x4 7",
                                     "x5 3 3.5"]),
                          ("-2", ["x1 12 18", "x3 -infinity 3", "x4 9"]),
                          ("-5,5", ["x1 15 25", "x2 15 19", "x3 -infinity 10", "x4 12"])):
            self.assertEqual(self.shaped(f"--pad={pad}"), rows, pad)

    def test_dates(self):
        self.lines("x.csv", "k,ts,te", "a,2024-01-30,2024-01-31")
        for pad, row in (("1", "x1 2024-01-29 2024-02-01"), ("0,1mo", "x1 2024-01-30 2024-02-29"),
                         ("24h", "x1 2024-01-29 2024-02-01"),
                         ("0,90m", "x1 2024-01-30T00:00:00 2024-01-31T01:30:00")):
            self.assertEqual(self.shaped(f"--pad={pad}"), [row], pad)

    def test_days_follow_the_local_clock(self):
        self.lines("x.csv", "k,at", "a,2024-03-30T12:00")
        zone = "--tz=Europe/Zurich"
        self.assertEqual(self.shaped(zone, "--pad=0,1d"),
                         ["x1 2024-03-30T11:00:00Z 2024-03-31T10:00:00Z"])
        self.assertEqual(self.shaped(zone, "--pad=0,24h"),
                         ["x1 2024-03-30T11:00:00Z 2024-03-31T11:00:00Z"])

    def test_a_bound_that_leaves_its_kind_of_time(self):
        for cells, pad, rows in (("0001-01-05,9999-12-31", "30d", ["x1 -infinity"]),
                                 ("9999-12-20,9999-12-31", "-30d,30d", []),
                                 ("5,9223372036854775807", "1", ["x1 4"]),
                                 ("00:10,23:50", "30m", ["x1 00:00:00 24:20:00"]),
                                 ("00:10,00:20", "1h,-30m", [])):
            self.lines("x.csv", "k,ts,te", f"a,{cells}")
            self.assertEqual(self.shaped(f"--pad={pad}"), rows, cells)

    def test_an_empty_period_stays_empty(self):
        self.lines("x.csv", "k,period", "a,empty", 'b,"[3,4)"')
        self.assertEqual(self.shaped("--pad=1", "--half-open"), ["x2 2 5"])

    def test_faulty_values(self):
        self.lines("x.csv", "k,ts,te", "a,1,2")
        for pad, saying in (("soon", "'soon' is no length"), ("1,2,3", "one length or two"),
                            ("1,", "one length or two"), ("1mo", "months and years")):
            self.refuses(f"--pad={pad}", saying=["--pad of x.csv: ", saying])
        self.lines("x.csv", "k,ts,te", "a,2024-01-01,2024-01-02T12:00")
        self.refuses("--pad=1", saying="days or seconds")

    def test_a_bare_length_beside_a_timestamp_after_the_sample(self):
        self.lines("x.csv", "k,at", *["a,2024-01-01"] * 50, "b,2024-01-01T12:00")
        self.fails("--project=", "--pad=1", "x.csv", env={"TPJOIN_SHRINK": "SAMPLE_SIZE=256"},
                   saying=["x.csv:52:", "write the unit in --pad"])


class During(ShapingTest):
    def test_rows_are_cut_after_padding(self):
        self.lines("x.csv", "k,ts,te", "a,0,3", "b,2,9", "c,8,", "d,4,5")
        self.assertEqual(self.shaped("--during=3,8"), ["x2 3 8", "x4 4 5"])
        self.assertEqual(self.shaped("--during=,4"), ["x1 0 3", "x2 2 4"])
        self.assertEqual(self.shaped("--during=8,"), ["x2 8 9", "x3 8"])
        self.assertEqual(self.shaped("--during=3,8", "--pad=1"),
                         ["x1 3 4", "x2 3 8", "x3 7 8", "x4 3 6"])

    def test_only_an_empty_row_within_is_worth_a_warning(self):
        self.lines("x.csv", "k,ts,te", "a,1,1", "b,5,5")
        self.warns("--project=k", "--during=3,8", "x.csv", saying=["x.csv:3:", "1 such row"])

    def test_a_time_of_day_makes_all_dates_print_with_one(self):
        self.lines("x.csv", "k,ts,te", "a,2024-03-02,2024-03-04")
        self.assertEqual(self.shaped("--r-during=2024-03-01T12:00,"),
                         ["x1 2024-03-02T00:00:00 2024-03-04T00:00:00"])
        self.assertEqual(self.shaped("--r-during=,2024-03-03T00:00"), ["x1 2024-03-02 2024-03-03"])

    def test_the_bounds_take_the_zone_but_not_the_format_or_closed(self):
        self.lines("x.csv", "k,ts,te", "a,01.03.24,09.03.24")
        self.assertEqual(self.shaped("--time-format=%d.%m.%y", "--closed", "--tz=+02:00",
                                     "--during=2024-03-02,2024-03-04"),
                         ["x1 2024-03-01T22:00:00Z 2024-03-03T22:00:00Z"])

    def test_a_bound_with_a_comma(self):
        self.lines("x.csv", "k,ts,te", "a,2024-01-01,")
        self.assertEqual(self.shaped("--during=Mar 1, 2024,Mar 5, 2024"),
                         ["x1 2024-03-01 2024-03-05"])

    def test_faulty_values(self):
        self.lines("x.csv", "k,ts,te", "a,1,2")
        for during, saying in (("5", "lacks a comma"), ("5,5", "holds no time"),
                               ("x,5", "'x' is no time"), ("2024-03-01,", "cannot be compared")):
            self.refuses(f"--during={during}", saying=["--during of x.csv: ", saying])

    def test_numbers_count_the_unit_of_their_input(self):
        inputs = (self.lines("m.csv", "start_ms,end_ms", "1000,5000"),
                  self.lines("s.csv", "Start (s),End (s)", "2,4"))
        join = ("-jinner", "-etrue", "--lineage=none", *inputs)
        self.assertEqual(self.rows("--s-during=0,3", *join), [["2000", "3000", "1"]])
        self.assertEqual(self.warns("--during=0,3000", *join, saying=["s.csv", "--s-during"]),
                         "ts,te,p\n2000,3000,1\n")


class UntilNext(ShapingTest):
    LOG = ("svc,state,at,p", "a,down,5,1", "b,up,1,1", "a,up,0,1", "a,slow,5,1", "a,gone,7,0",
           "a,up,9,1")

    def test_groups_equal_starts_and_impossible_rows(self):
        self.lines("x.csv", *self.LOG)
        self.assertEqual(self.shaped("--until-next=svc"), ["x2 1", "x3 0 5", "x4 5 7", "x6 9"])
        self.assertEqual(self.shaped("--until-next="), ["x2 1 5", "x3 0 1", "x4 5 7", "x6 9"])
        self.assertEqual(self.shaped("--until-next=svc, state"),
                         ["x1 5", "x2 1", "x3 0 9", "x4 5", "x6 9"])

    def test_later_steps_see_the_end(self):
        self.lines("x.csv", *self.LOG)
        self.assertEqual(self.shaped("--until-next=svc", "--pad=0,1", "--during=2,20"),
                         ["x2 2 20", "x3 2 6", "x4 5 8", "x6 9 20"])

    def test_null_is_a_group_and_a_start_may_be_open(self):
        self.lines("x.csv", "k,start", ",-infinity", "NA,3", "a,1")
        self.assertEqual(self.shaped("--until-next=k", "--null=NA"),
                         ["x1 -infinity 3", "x2 3", "x3 1"])

    def test_which_column_is_the_start(self):
        for header, start in (("k,start,end", "start"), ("k,at,ts", "ts"), ("from,to,at", "at"),
                              ("k,v,started_at", "started_at"), ("start,at,p", "at")):
            self.lines("x.csv", header, "1,1,1")
            self.assertIn(f"start:       '{start}'",
                          self.ok("--check", "--explain", "--until-next=", "x.csv"))
        self.fails("--check", "--until-next=", self.lines("x.csv", "start,at", "1,2"),
                   saying="could be the start")
        self.fails("--check", "--until-next=", self.lines("x.csv", "k,when", "a,2"),
                   saying="give --start=COL")
        self.assertEqual(self.shaped("--r-until-next=", "--r-at=when"), ["x1 2"])

    def test_an_end_column_stays_a_fact(self):
        self.lines("x.csv", "start,end", "1,x", "4,y")
        self.assertEqual(self.rows("--project=end", "--until-next=", "x.csv"),
                         [["x", "x1", "1", "4", "1"], ["y", "x2", "4", "", "1"]])

    def test_the_columns_must_be_facts(self):
        self.lines("x.csv", *self.LOG)
        for columns in ("svc,nope", "at"):
            self.refuses(f"--until-next={columns}", saying="--until-next")

    def test_a_bad_row_with_a_good_start_ends_the_one_before(self):
        self.lines("x.csv", "k,at,p,lineage", "a,1,1,u", "a,2,1,(", "a,3,1,v", "a,soon,1,w",
                   "a,5,high,y", "a,7,1,z")
        self.fails("--project=k", "--until-next=k", "x.csv", saying="x.csv:5: the start 'soon'")
        out = self.warns("--project=k", "--until-next=k", "--rejects=bad.csv", "x.csv",
                         saying="3 bad rows")
        self.assertEqual([row[1:4] for row in parse_csv(out)[1:]],
                         [["u", "1", "2"], ["v", "3", "5"], ["z", "7", ""]])
        self.assertEqual(self.rejected_lines(), [5, 6, 3])
        self.assertIn('"a,2,1,("', self.read("bad.csv"))

    def test_shards_part_the_rows_only_once_they_have_their_ends(self):
        self.lines("x.csv", *self.LOG)
        command = ("--project=state", "--until-next=svc", "x.csv")
        parts = [row for n in (1, 2, 3) for row in self.rows(f"--shard={n}/3", *command)]
        self.assertEqual(sorted(parts), sorted(self.rows(*command)))

    def test_spilling_and_threads_change_nothing(self):
        rng = random.Random(1)
        count = by_variant(30000, 6000)
        rows = [(f"k{rng.randrange(40)}", rng.randrange(count // 8)) for _ in range(count)]
        self.lines("x.csv", "k,at,lineage", *(f"{key},{at},{'(' if n % 997 == 0 else f'v{n}'}"
                                              for n, (key, at) in enumerate(rows)))
        last = sorted({row: n for n, row in enumerate(rows)}.items())
        expected = [[key, f"v{n}", str(at), str(after[1]) if after[0] == key else "", "1"]
                    for ((key, at), n), (after, _) in zip(last, last[1:] + [((None, 0), 0)])
                    if n % 997]
        command = ("--project=k", "--until-next=k", "x.csv")
        seen = set()
        for options in (["--parallel=1"], ["--parallel=4"], ["-S64K", "--parallel=3"]):
            result = self.tpjoin(*command, *options, "--rejects=bad.csv", "--stats=json")
            self.assertEqual(parse_csv(result.out)[1:], expected)
            self.assertEqual(json.loads(result.err.splitlines()[-1])["runs"] > 0, len(options) > 1)
            seen.add((self.read("bad.csv"), self.tpjoin(*command, *options).err))
        self.assertEqual(len(seen), 1)

    def test_it_warns_where_it_takes_the_end_of_the_other_input(self):
        inputs = (self.lines("log.csv", "k,ts,from,to", "a,1,up,down"),
                  self.lines("stops.csv", "k,start,end", "a,2,3"))
        self.warns("-kk", "--until-next=k", *inputs,
                   saying=["stops.csv", "'end'", "--r-until-next"])
        self.ok("-kk", "--r-until-next=k", *inputs)
        self.ok("-kk", "--until-next=k", "--s-until-next=k", *inputs)
        self.warns("-kk", "--always", self.lines("k.csv", "k", "a"), inputs[1], saying="--r-always")


class Where(ShapingTest):
    def test_facts_times_and_p(self):
        self.lines("x.csv", "k,Start,End,conf", "a,0,4,0.9", "b,2,3,0.2", "a,5,,0.4")
        for where, rows in ((["k = 'a'"], ["x1 0 4", "x3 5"]),
                            (["te - ts > 2"], ["x1 0 4", "x3 5"]),
                            (["End <= 3"], ["x2 2 3"]), (["p < 0.5", "k = 'a'"], ["x3 5"])):
            self.assertEqual(self.shaped("--r-prob=conf", *(f"--r-where={w}" for w in where)), rows)

    def test_it_comes_after_until_next_and_before_pad(self):
        self.lines("x.csv", "state,at", "down,0", "up,2", "down,5", "up,9")
        self.assertEqual(self.shaped("--until-next=", "--r-where=state = 'down'"),
                         ["x1 0 2", "x3 5 9"])
        self.assertEqual(self.shaped("--until-next=", "--pad=5", "--r-where=te - ts = 3"),
                         ["x2 -3 10"])

    def test_p_is_that_of_the_lineage(self):
        self.lines("x.csv", "k,lineage,ts,te", "a,u[0.5] & v[0.5],0,1", "b,w[0.5],0,1")
        self.assertEqual([row[0] for row in self.rows("--project=k", "--where=p < 0.3", "x.csv")],
                         ["a"])

    def test_a_row_that_its_facts_rule_out_is_no_bad_row(self):
        self.lines("x.csv", "k,ts,te,p,lineage", "a,0,4,1,x1", "b,soon,4,1,u", "b,0,4,high,v",
                   "b,0,4,1,(", "b,3,3,1,w")
        self.assertEqual(self.shaped("--r-where=k = 'a' AND ts < 9"), ["x1 0 4"])
        self.fails("--project=k", "--where=k = 'a' OR ts > 9", "x.csv", saying="x.csv:3:")

    def test_until_next_needs_the_starts_of_a_group_that_has_a_row_to_keep(self):
        self.lines("x.csv", "k,state,at,p", "a,down,1,1", "a,up,4,high", "b,up,soon,1", "b,up,2,1")
        options = ("--until-next=k", "--where=state = 'down'", "--project=k")
        self.assertEqual(self.rows(*options, "x.csv"), [["a", "x1", "1", "4", "1"]])
        self.lines("x.csv", "k,state,at", "a,up,soon", "a,down,1")
        self.fails(*options, "x.csv", saying="x.csv:2: the start 'soon'")

    def test_lines_that_are_no_rows_are_not_counted(self):
        self.lines("x.csv", " k | ts | te", "---+----+---", " a | 0 | 4", " b | 1 | 2", "(2 rows)")
        self.assertEqual(len(self.rows("--project=k", "--where=k = 'a'", "x.csv")), 1)

    def test_a_row_with_times_is_one_whatever_it_says(self):
        self.lines("x.csv", "k,ts,te", "7 rows in set,0,4")
        self.assertEqual(self.shaped("--r-where=k <> 'b'"), ["x1 0 4"])

    def test_one_file_twice_has_each_bad_row_described_once(self):
        self.lines("x.csv", "k,ts,te", "a,0,4", "b,soon,4", "a,late,4")
        self.warns("-k", "k", "--r-where=k = 'a'", "--rejects=bad.csv", "x.csv", "x.csv",
                   saying="2 bad rows")
        self.assertEqual(self.rejected_lines(), [4, 3])

    def test_dropped_rows_raise_no_warning_on_keys(self):
        self.lines("r.csv", "k,kind,ts,te", "north,new,0,4", "NORTH,old,7,9")
        self.lines("s.csv", "k,ts,te", "north,0,9")
        command = ("-j", "anti", "-k", "k", "r.csv", "s.csv")
        self.warns(*command, saying="almost match")
        for option in ("--r-where=kind = 'new'", "--r-where=ts < 5", "--during=0,5"):
            self.ok(*command, option)
        self.ok(*command, "--r-where=kind = 'none'")

    def test_faults(self):
        self.lines("x.csv", "k,n,m,ts,te", "a,5,1,0,1", "b,many,2,0,1")
        self.refuses("--where=nope = 1", saying=["--where", "nope"])
        self.fails("-k", "k", "--where=n = 1", "x.csv", self.lines("s.csv", "k,ts,te"), status=2,
                   saying=["s.csv has no column 'n'", "--r-where"])
        self.fails("--project=k", "--where=n > 1", "x.csv", saying=["x.csv:3:", "many"])
        self.fails("--project=k", "--where=n > m", "x.csv", saying=["x.csv:3:", "many"])

    def test_a_weighted_row_has_the_p_of_its_cell(self):
        self.lines("x.csv", "lineage,ts,te,p", "a1[0.1] & b1[0.7],1,5,0.07",
                   "c[0.1] & d[0.5],1,5,1")
        self.assertEqual(self.rows("--project=", "--where=p >= 0.07", "x.csv"),
                         [["a1 & b1", "1", "5", "0.07"]])

    def test_a_computed_p_has_no_noise(self):
        self.lines("x.csv", "lineage,ts,te", "a[0.1] & b[0.7],1,5", "c[0.3] | d[0.9],1,5")
        for p in ("0.07", "0.93"):
            self.assertEqual(self.rows("--project=", f"--where=p = {p}", "x.csv")[0][-1], p)

    def test_times_that_come_after_the_first_mebibyte_need_a_format(self):
        self.lines("x.csv", "k,ts,te", *["b,,"] * 300000, "a,20240130,20240202")
        command = ("--project=", "--lineage=none", "--where=k = 'a'", "x.csv")
        self.assertEqual(self.rows(*command), [["20240130", "20240202", "1"]])
        for option, row in (("--total", "3,3"), ("--pad=2", "2024-01-28,2024-02-04,1"),
                            ("--during=2024-02-01,", "2024-02-01,2024-02-02,1"),
                            ("--where=ts >= 20240101", "2024-01-30,2024-02-02,1")):
            self.fails(option, *command, saying=["x.csv", "--time-format"])
            self.assertEqual(self.rows(option, "--time-format=%Y%m%d", *command), [row.split(",")])

    def test_whole_thousands_warn_beside_milliseconds(self):
        self.lines("x.csv", "ts,te", "1700000000000,1700000003000")
        command = ("--project=", "--time-format=unix-ms", "x.csv")
        self.warns("--where=te - ts >= 1000", *command, saying="1000ms")
        self.assertEqual(len(self.rows("--where=te - ts >= '1000ms'", *command)), 1)
        self.assertEqual(len(self.rows("--where=1000 * (te - ts) > 5", *command)), 1)


class Reports(ShapingTest):
    OPTIONS = ("--until-next=k", "--where=state <> 'idle'", "--pad=1,-1d", "--during=2024-03-02,")

    def setUp(self):
        super().setUp()
        self.lines("x.csv", "k,state,at", "a,up,2024-03-01", "a,idle,2024-03-03", "a,up,2024-03-05",
                   "a,down,2024-03-05")

    def test_explain(self):
        out = self.ok("--project=k", "--explain", "--keep-times", *self.OPTIONS, "x.csv")
        self.assertRegex(out, "until next:  a row ends at the next start among the rows that agree "
                              "on 'k'\n  where:       .*state <> 'idle'\n"
                              "  pad:         the start moves back by 1 day, and the end moves "
                              "back by 1 day\n"
                              r"  during:      rows are cut to \[2024-03-02, infinity\)\n"
                              "  keep times: ")

    def test_stats(self):
        command = ("--project=k", *self.OPTIONS, "x.csv")
        self.assertEqual(json.loads(self.tpjoin("--stats=json", *command).err)["r"],
                         {"rows": 4, "rejected": 0, "zero_length": 0, "zero_p": 0, "superseded": 1,
                          "filtered": 1, "cut_away": 1})
        self.assertIn("1 superseded, 1 filtered, 1 cut away)", self.tpjoin("--stats", *command).err)

    def test_check(self):
        self.assertEqual(self.ok("--check", *self.OPTIONS, "x.csv"),
                         "x.csv: 4 rows from 2024-03-04 to infinity; 1 superseded at their start; "
                         "1 ruled out by --where; 1 cut away by --pad or --during\n")
