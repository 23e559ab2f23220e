"""Summaries, --whole, and results of instants or local times, with values written in the tests."""

import json

from harness import CommandTest

ROOMS = "room,ts,te,p\nA,0,4,0.5\nA,2,6,0.8\nA,7,8,1\n"


def lines(*rows):
    return "".join(row + "\n" for row in rows)


class SummaryTest(CommandTest):
    def summary(self, table, *options, project=""):
        self.write("b.csv", table)
        return self.ok("--project=" + project, *options, "b.csv").splitlines()


class Tallies(SummaryTest):
    def test_count(self):
        self.assertEqual(self.summary(ROOMS, "--count", project="room"),
                         ["room,count,ts,te,p", "A,0.5,0,2,0.5", "A,1.3,2,4,0.9", "A,0.8,4,6,0.8",
                          "A,1,7,8,1"])

    def test_at_least(self):
        self.assertEqual(self.summary(ROOMS, "--at-least=2"), ["ts,te,p", "2,4,0.4"])
        self.assertEqual(self.summary(ROOMS, "--at-least=2", "--keep-zero")[1:],
                         ["0,2,0", "2,4,0.4", "4,6,0", "7,8,0"])
        self.assertEqual(self.summary(ROOMS, "--at-least=2147483647"), ["ts,te,p"])

    def test_touching_rows_that_print_alike_are_one(self):
        table = lines("ts,te,p", "0,1,0.501", "1,2,0.502", "3,4,0.502")
        self.assertEqual(self.summary(table, "--count", "--precision=2")[1:],
                         ["0.5,0,2,0.5", "0.5,3,4,0.5"])
        self.assertEqual(len(self.summary(table, "--count")), 4)

    def test_two_rows_with_one_lineage_count_twice(self):
        table = lines("lineage,ts,te,p", "x,0,2,0.5", "x,1,2,0.5")
        self.assertEqual(self.summary(table, "--count", "--at-least=2")[1:], ["1,1,2,0.5"])

    def test_a_variable_with_two_probabilities_is_an_error(self):
        self.write("b.csv", lines("lineage,ts,te,p", "x,0,2,0.5", "x,1,2,0.6"))
        for option in ("--count", "--at-least=2", "--merge"):
            result = self.tpjoin("--project=", option, "b.csv")
            self.assertEqual(result.status, 1)
            self.assertIn("'x' has two probabilities", result.err)

    def test_sums_take_null_for_zero_and_keep_every_whole_digit(self):
        table = lines("n,ts,te", "9007199254740993,0,3", ",1,2", "-0.25,2,4")
        self.assertEqual(self.summary(table, "--sum=n", "--precision=3"),
                         ["sum_n,ts,te,p", "9007199254740993,0,3,1", "-0.25,3,4,1"])

    def test_a_cell_that_is_no_number_is_a_bad_row(self):
        self.write("b.csv", lines("n,ts,te", "1,0,3", "many,1,2"))
        self.fails("--project=", "--sum=n", "b.csv", saying=["b.csv:3", "'many'", "--sum"])

    def test_sums_do_not_drift(self):
        crowd = [f"{i},{i + 50},0.{i % 9973 + 1:04}7" for i in range(50000)]
        table = lines("ts,te,p", "0,60000,1", *crowd)
        self.assertEqual(self.summary(table, "--count", "--precision=17")[-1], "1,50049,60000,1")

    def test_a_crowd_is_all_but_certain_and_never_certain(self):
        table = lines("ts,te,p", *["0,1,0.5"] * 5000)
        self.assertEqual(self.summary(table, "--count", "--at-least=5")[1:],
                         ["2500,0,1,0.999999999999"])
        self.assertEqual(self.summary(table, "--at-least=5000")[1:], ["0,1,1e-300"])
        self.assertEqual(self.summary(table, "--at-least=2501", "--precision=9")[1:],
                         ["0,1,0.494358386"])

    def test_taken_names_get_a_suffix(self):
        table = lines("count,length,n,sum_n,ts,te", "a,b,1,c,0,1")
        self.assertEqual(self.summary(table, "--count", "--sum=n", "--sum=n",
                                      project="count,sum_n")[0],
                         "count,sum_n,count_2,sum_n_2,sum_n_3,ts,te,p")
        self.assertEqual(self.summary(table, "--total", project="length")[0],
                         "length,length_2,expected_length")

    def test_figures_are_numbers_in_json(self):
        row = json.loads(self.summary(ROOMS, "--count", "--total", "-fjsonl", project="room")[0])
        self.assertEqual(row,
                         {"room": "A", "length": 7, "expected_length": 5.4, "total_count": 6.2})

    def test_what_is_certain_is_shared_with_nobody(self):
        """If it were, each of these windows would be a pass over thousands of rows."""
        for lineage, p, last in (("r{} & s1", 1, "1"), ("r{}[0.5] & s1[1]", 0.5, "0.5")):
            rows = (f"{lineage.format(i)},{i},{i + 100000},{p}" for i in range(100000))
            result = self.summary(lines("lineage,ts,te,p", *rows), "--count")
            self.assertEqual(result[-1], f"{last},199998,199999,{last}")

    def test_certain_rows_count_beside_shared_variables(self):
        table = lines("lineage,ts,te,p", "c & d,0,1,1", "x[0.5] & y[0.5],0,1,0.25", "x,0,1,0.5")
        for merge in ((), ("--merge",)):
            chances = [self.summary(table, f"--at-least={n}", *merge)[1] for n in (1, 2, 3)]
            self.assertEqual(chances, ["0,1,1", "0,1,0.5", "0,1,0.25"])


class Episodes(SummaryTest):
    def test_merge(self):
        self.assertEqual(self.summary(ROOMS, "--merge", project="room"),
                         ["room,lineage,ts,te,p", "A,b1 | b2,0,6,0.9", "A,b3,7,8,1"])

    def test_a_gap_is_inclusive(self):
        self.assertEqual(self.summary(ROOMS, "--merge=1", "--count")[1:], ["2.3,0,8,1"])
        self.assertEqual(len(self.summary(ROOMS, "--merge=0.999")), 3)

    def test_a_bare_gap_counts_days_beside_dates(self):
        table = lines("ts,te", "2024-01-01,2024-01-31", "2024-02-29,2024-03-01")
        for gap, episodes in (("28", 2), ("29", 1), ("1mo", 1), ("4w", 2)):
            self.assertEqual(len(self.summary(table, "--merge=" + gap)) - 1, episodes, gap)

    def test_a_gap_of_days_follows_the_clock(self):
        table = lines("ts,te", "2024-10-26 08:00,2024-10-26 12:00", "2024-10-27 12:00,")
        for gap, episodes in (("1d", 1), ("24h", 2)):
            self.assertEqual(len(self.summary(table, "--merge=" + gap, "--tz=Europe/Zurich")) - 1,
                             episodes, gap)

    def test_a_late_repeat_among_many_rows_is_found(self):
        rows = [f"v{i},{i},{i + 1},0.00001" for i in range(20000)]
        table = lines("lineage,ts,te,p", "x,-1,0,0.5", *rows, "x,20000,20001,0.5")
        self.assertEqual(self.summary(table, "--merge", "--lineage=none", "--precision=9")[1:],
                         [f"-1,20001,{1 - 0.5 * 0.99999 ** 20000:.9g}"])


class Totals(SummaryTest):
    def test_every(self):
        self.assertEqual(self.summary(ROOMS, "--total", "--every=5", project="room"),
                         ["room,length,expected_length,ts,te", "A,5,3.6,0,5", "A,2,1.8,5,10"])

    def test_they_follow_min_p_and_merge(self):
        self.assertEqual(self.summary(ROOMS, "--total", "--min-p=0.85")[1:], ["3,2.8"])
        self.assertEqual(self.summary(ROOMS, "--total", "--merge")[1:], ["7,6.4"])

    def test_no_group_always_has_one_line(self):
        self.assertEqual(self.summary("k,ts,te\n", "--total", "--count"),
                         ["length,expected_length,total_count", "0,0,0"])
        self.assertEqual(self.summary("k,ts,te\n", "--total", project="k")[1:], [])
        self.assertEqual(self.summary("k,ts,te\n", "--total", "--every=1")[1:], [])
        for table, line in (("k,ts,te\n", "0,0"), (ROOMS, "7,5.4")):
            shards = [self.summary(table, "--total", f"--shard={i}/3")[1:] for i in (1, 2, 3)]
            self.assertEqual(sum(shards, []), [line])

    def test_units(self):
        days = lines("ts,te", "2024-03-30,2024-04-01")
        self.assertEqual(self.summary(days, "--total")[1], "2,2")
        self.assertEqual(self.summary(days, "--total=h", "--tz=Europe/Zurich")[1], "47,47")
        self.assertEqual(self.summary(days, "--total=ns")[1], "172800000000000,172800000000000")
        self.assertEqual(self.summary(lines("ts,te", "9:00,9:30"), "--total")[1], "1800,1800")
        self.assertEqual(self.summary(lines("Start (ms),End (ms)", "0,90000"), "--total=m")[1],
                         "1.5,1.5")
        self.assertEqual(self.summary(lines("ts,te", "202311,202403"), "--total",
                                      "--time-format=%Y%m")[1], "4,4")

    def buckets(self, interval, *options):
        rows = self.summary(lines("ts,te", interval), "--total=h", *options)[1:]
        return [row.split(",", 1)[1] for row in rows]

    def test_weeks_begin_on_mondays_and_months_on_the_first(self):
        self.assertEqual(self.buckets("2024-03-01,2024-03-05", "--every=1w"),
                         ["72,2024-02-26,2024-03-04", "24,2024-03-04,2024-03-11"])
        self.assertEqual(self.buckets("2024-03-01,2024-03-05", "--every=7d"),
                         ["96,2024-02-29,2024-03-07"])
        self.assertEqual(self.buckets("1969-12-31,1970-01-02", "--every=3mo"),
                         ["24,1969-10-01,1970-01-01", "24,1970-01-01,1970-04-01"])

    def test_hours_give_dates_a_time_of_day(self):
        self.assertEqual(self.buckets("2024-03-01,2024-03-02", "--every=12h")[0],
                         "12,2024-03-01T00:00:00,2024-03-01T12:00:00")

    def test_a_repeated_hour_is_one_bucket_and_a_skipped_one_none(self):
        zurich = ("--every=1h", "--tz=Europe/Zurich", "--output-tz=Europe/Zurich")
        self.assertEqual(self.buckets("2024-10-27T00:30Z,2024-10-27T02:30Z", *zurich),
                         ["1.5,2024-10-27T02:00:00+02:00,2024-10-27T03:00:00+01:00",
                          "0.5,2024-10-27T03:00:00+01:00,2024-10-27T04:00:00+01:00"])
        self.assertEqual(self.buckets("2024-03-31 01:30,2024-03-31 03:30", *zurich),
                         ["0.5,2024-03-31T01:00:00+01:00,2024-03-31T03:00:00+02:00",
                          "0.5,2024-03-31T03:00:00+02:00,2024-03-31T04:00:00+02:00"])

    def test_days_of_unix_seconds_are_those_of_the_zone(self):
        self.assertEqual(self.buckets("1709251200,1709254800", "--every=1d", "--tz=+01:00"),
                         ["1,1709247600,1709334000"])

    def test_so_are_those_of_milliseconds(self):
        table = lines("start_ms,end_ms", "1699970400000,1699977600000")
        for day in ("1d", "86400000"):
            self.assertEqual(self.summary(table, "--total=h", "--every=" + day, "--tz=+09:00")[1:],
                             ["1,1,1699887600000,1699974000000", "1,1,1699974000000,1700060400000"])

    def test_months_of_unix_times_and_buckets_of_plain_numbers(self):
        zurich = "--tz=Europe/Zurich"
        self.assertEqual(self.buckets("1709251200,1709254800", "--every=1mo", zurich),
                         ["1,1709247600,1711922400"])
        self.assertEqual(self.summary(ROOMS, "--total", "--every=7", zurich)[1:],
                         ["6,4.4,0,7", "1,1,7,14"])

    def test_eight_digit_dates_can_be_printed_on_a_clock(self):
        self.assertEqual(self.buckets("20210328,20210329", "--every=1d", "--tz=Europe/Zurich",
                                      "--output-tz=Europe/Zurich"),
                         ["23,2021-03-28T00:00:00+01:00,2021-03-29T00:00:00+02:00"])

    def test_no_fact_of_theirs_passes_for_a_probability(self):
        result = self.summary(lines("confidence,ts,te,p", "0.2,0,4,1"), "--total", "--every=5",
                              project="confidence")
        self.assertEqual(result[0], "confidence_2,length,expected_length,ts,te")
        self.assertEqual(self.warns("--project=", "--sum=length", "-", stdin=lines(*result),
                                    saying="taken as certain"),
                         lines("sum_length,ts,te,p", "4,0,5,1"))

    def test_buckets_in_utc_warn_beside_another_output_zone(self):
        self.write("b.csv", lines("ts,te", "2024-03-01T09:00Z,2024-03-01T10:00Z"))
        command = ("--project=", "--total", "--every=1d", "--output-tz=Asia/Tokyo", "b.csv")
        self.warns(*command, saying=["UTC", "--tz=Asia/Tokyo"])
        self.ok(*command, "--tz=UTC")

    def test_an_open_bound_is_an_error(self):
        self.write("b.csv", lines("ts,te,p", "0,1,1", "5,,0.1"))
        self.fails("--project=", "--total", "b.csv", saying=["b.csv:3", "--during"])
        self.assertEqual(self.rows("--project=", "--total", "--min-p=0.5", "b.csv"), [["1", "1"]])
        late = self.tpjoin("--project=", "--total", "--min-p=0.05", "b.csv")
        self.assertEqual(late.status, 1)
        self.assert_message(late.err, ["from 5 to infinity", "--during"])

    def test_a_bucket_past_the_calendar_is_an_error(self):
        self.write("b.csv", lines("ts,te", "9999-01-01,9999-12-31"))
        result = self.tpjoin("--project=", "--total", "--every=1000y", "b.csv")
        self.assertEqual(result.status, 1)
        self.assertIn("--every", result.err)


class Whole(CommandTest):
    def test_the_papers_example(self):
        inputs = self.write_example()
        self.assertEqual(self.ok("-janti", "--whole", "-kLoc", *inputs),
                         lines("Name,Loc,lineage,ts,te,p", "Jim,WEN,a2,7,10,0.8",
                               "Ann,ZAK,a1 & !(b3 | b2),2,8,0.084"))
        self.assertEqual(self.ok("-jsemi", "--whole", "-kLoc", *inputs),
                         lines("Name,Loc,lineage,ts,te,p", "Ann,ZAK,a1 & (b3 | b2),2,8,0.616"))

    def test_a_row_that_matches_itself_is_impossible(self):
        self.write_example()
        for lineage in ("ascii", "none"):
            self.assertEqual(self.rows("-janti", "--whole", "-kLoc", "--lineage", lineage,
                                       "b.csv", "b.csv"), [])

    def test_a_certain_row_covers_the_crowd_beneath_it(self):
        self.write("r.csv", lines("ts,te,p", *["2,5,0.5"] * 100000))
        self.write("s.csv", lines("ts,te,p", *["0,10,0.5"] * 100000, "1,10,1"))
        join = ("--whole", "-etrue", "--lineage=none", "r.csv", "s.csv")
        self.assertEqual(self.rows("-janti", *join), [])
        self.assertEqual(self.rows("-jsemi", *join), [["2", "5", "0.5"]] * 100000)


class Instants(CommandTest):
    def test_facts_that_would_pass_for_an_interval_are_renamed(self):
        self.write("r.csv", lines("k,when,At,from,period", "a,3,x,y,z"))
        self.write("s.csv", lines("k,start,end,started_at,at", "a,0,5,u,v"))
        result = self.ok("-kk", "--r-at=when", "--s-keep-times", "r.csv", "s.csv")
        self.assertEqual(result.splitlines()[0],
                         "k,At,from,period_2,start_2,end_2,started_at_2,at_2,lineage,at,p")
        self.write("result.csv", result)
        self.assertEqual(self.rows("-jsemi", "-kk", "result.csv", "s.csv")[0][-2:], ["3", "1"])

    def test_operations_that_need_intervals_name_pad(self):
        self.write("i.csv", lines("k,at", "a,3"))
        self.write("s.csv", lines("k,ts,te", "a,0,5"))
        for command in ("--project=k i.csv", "--set=union s.csv i.csv", "-kk s.csv i.csv",
                        "-kk -janti s.csv i.csv", "-kk -jfull i.csv s.csv",
                        "-kk -jright i.csv s.csv", "-kk --windows i.csv s.csv"):
            self.fails(*command.split(), saying=["i.csv", "instants", "pad="], status=2)


class OutputZone(CommandTest):
    def printed(self, start, zone):
        self.write("z.csv", lines("ts,te", start + ","))
        result = self.ok("--project=", "--output-tz=" + zone, "z.csv")
        self.assertEqual(self.ok("--project=", "-", stdin=result), self.ok("--project=", "z.csv"))
        return result.splitlines()[1].split(",")[1]

    def test_offsets(self):
        for start, zone, expected in (
                ("2024-07-01T00:00:00.5Z", "America/St_Johns", "2024-06-30T21:30:00.5-02:30"),
                ("2024-07-01T00:00Z", "UTC", "2024-07-01T00:00:00+00:00"),
                ("1850-01-01T00:00Z", "Europe/Zurich", "1850-01-01T00:34:08+00:34:08"),
                ("0001-01-01T00:00Z", "-05:00", "0001-01-01T00:00:00Z"),
                ("9999-12-31T23:00Z", "+09:00", "9999-12-31T23:00:00Z")):
            self.assertEqual(self.printed(start, zone), expected)


class Usage(CommandTest):
    def test_refusals(self):
        self.write_example()
        self.write("d.csv", lines("ts,te", "2024-03-01,2024-03-02T09:00"))
        for command, saying in (
                ("-kLoc --count a.csv b.csv", "--count needs --project"),
                ("--project= --every=1 a.csv", "--every needs --total"),
                ("-kLoc --whole a.csv b.csv", "-j semi or -j anti"),
                ("--project= --whole a.csv", "--whole does not go with --project"),
                ("--project= --at-least=0 a.csv", "--at-least"),
                ("--project= --merge=-1 a.csv", "--merge: '-1' is no length"),
                ("--project= --merge=1mo a.csv", "months"),
                ("--project= --total=mo d.csv", "ns, us, ms, s, m, h, d or w"),
                ("--project= --total d.csv", "--total=d or --total=s"),
                ("--project= --total=s --every=0s d.csv", "above 0"),
                ("--project= --total=s --every=1mo1d d.csv", "one or the other"),
                ("--project= --sum=Price a.csv", "--sum"),
                ("--project= --output-tz=UTC d.csv", "name their zone with --tz"),
                ("--project= --output-tz=Mars d.csv", "--output-tz: unknown time zone")):
            self.fails(*command.split(), saying=saying, status=2)
