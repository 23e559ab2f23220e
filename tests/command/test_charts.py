"""What the pictures of long results show, measured in their own shapes."""

import random
import re
import unittest
from xml.etree import ElementTree

from harness import CommandTest

SVG = "{http://www.w3.org/2000/svg}"
SCREEN = 900
PLOT = 660


def number(node, name):
    return int(node.get(name))


def tip_of(group):
    return group.find(SVG + "title").text.split("\n")


class Lane:
    """The lane of one fact, or the line of one total."""

    def __init__(self, group):
        self.group = group
        self.tip = tip_of(group)
        self.texts = [node.text for node in group.findall(SVG + "text")]
        self.marks = group.findall(SVG + "g")

    def shapes(self, style):
        return [node for node in self.group.iter() if node.get("class") == style]

    def plot(self):
        """The x, the height and the y of 0."""
        (band,), (rule,) = self.shapes("band"), self.shapes("rule")
        return number(band, "x"), number(band, "height"), number(rule, "y")

    def skyline(self, style):
        """For each column of pixels, the share of the lane's height that is filled."""
        left, height, base = self.plot()
        columns = [0.0] * PLOT
        for path in self.shapes(style):
            x = y = 0
            for move, first, second in re.findall(r"([MHV])(\d+) ?(\d*)", path.get("d")):
                if move == "M":
                    x, y = int(first), int(second)
                elif move == "V":
                    y = int(first)
                else:
                    for column in range(x, int(first)):
                        columns[column - left] = (base - y) / height
                    x = int(first)
        return columns


class Chart:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.height = number(self.root, "height")
        self.lanes = [Lane(group) for group in self.root.findall(SVG + "g")]
        self.labels = [lane.texts[0] for lane in self.lanes]
        self.texts = [node.text for node in self.root.findall(SVG + "text")]
        self.words = " ".join(self.texts)


class Charts(CommandTest):
    def chart(self, header, rows, *args):
        """Of the operation in `args`, or else of a join that keeps each row as it is."""
        path = self.write("r.csv", [header.split(","), *rows])
        if not any(arg.startswith("--project") for arg in args):
            args = (*args, "-j", "anti", "--on=true", path, self.write("s.csv", "ts,te\n"))
        else:
            args = (*args, path)
        self.args = ("-f", "svg", *args)
        self.svg = self.ok(*self.args)
        return Chart(self.svg)

    def assert_level(self, columns, share):
        self.assertLess(max(abs(column - share) for column in columns), 0.04, columns)

    def assert_invariant(self):
        self.assertTrue(self.svg == self.ok("--parallel=1", *self.args))
        self.assertTrue(self.svg == self.ok("--parallel=3", "-S", "256K", *self.args))


class Lanes(Charts):
    def test_a_timeline_gives_way_when_it_outgrows_a_screen(self):
        for count, title in (16, "Windows on a timeline"), (17, "A chart of the result"):
            chart = self.chart("k,ts,te", [["x", i, i + 1] for i in range(count)])
            self.assertEqual(chart.root.find(SVG + "title").text, title)
            self.assertLessEqual(chart.height, SCREEN)

    def test_each_fact_has_a_lane_and_each_row_a_mark(self):
        rows = [[f"room {9 + i % 3}", i, i + 1, 0.25] for i in range(100)]
        chart = self.chart("k,ts,te,p", rows, "--project=k")
        self.assertEqual(chart.labels, ["room 9", "room 10", "room 11"])
        self.assertEqual([len(lane.marks) for lane in chart.lanes], [34, 33, 33])
        self.assertEqual(chart.lanes[0].tip, ["k: room 9", "34 rows from 0 to 100"])
        self.assertEqual(tip_of(chart.lanes[0].marks[-1]), ["[99, 100)", "p = 0.25"])
        self.assertLess(chart.height, 400)

    def test_height_is_p_also_where_rows_overlap(self):
        chances = [1, 0.5, 0.25, 1e-9] * 20
        (lane,) = self.chart("ts,te,p", [[i, i + 9, p] for i, p in enumerate(chances)]).lanes
        _, height, base = lane.plot()
        tops = [re.match(r"M\S+ (\d+)", path.get("d"))[1] for path in lane.shapes("unmatched")]
        self.assertEqual([base - int(top) for top in tops], [max(2, height * p) for p in chances])

    def test_what_all_lanes_share_is_said_once(self):
        rows = [["north", f"/data/2024/take{i % 2}.wav", i, i + 1] for i in range(60)]
        chart = self.chart("site,file,ts,te", rows)
        self.assertEqual(chart.labels, ["…take0.wav", "…take1.wav"])
        self.assertLessEqual({"site: north", "file: /data/2024/…"}, set(chart.texts))
        self.assertIn("file: /data/2024/take1.wav", chart.lanes[1].tip)

    def test_what_a_folded_fact_lacks_is_not_shared(self):
        rows = [["north", i // 2, i, i + 1] for i in range(200)] + [["south", 0, 0, 1]]
        chart = self.chart("site,k,ts,te", rows)
        self.assertNotIn("site: north", chart.texts)
        self.assertEqual(chart.labels[0], "north")

    def test_wide_rows_and_long_cells(self):
        header = ",".join(f"c{i}" for i in range(90)) + ",ts,te"
        rows = [["東<" * 400 + str(i % 2)] * 90 + [i, i + 1] for i in range(60)]
        chart = self.chart(header, rows)
        self.assertEqual([label[-1] for label in chart.labels], ["0", "1"])
        self.assertLess(number(chart.root, "width"), 1400)

    def test_open_bounds_and_their_stand_ins_leave_the_axis_alone(self):
        rows = [["a", f"2020-01-{i:02}", f"2020-01-{i + 1:02}"] for i in range(1, 30)] * 20
        rows += [["b", "2020-01-30", "9999-12-31"], ["c", "0001-01-01", "2020-01-01"]]
        chart = self.chart("k,ts,te", rows + [["d", "-infinity", ""]])
        self.assertLessEqual({"2020-01-13", "∞", "-∞"}, set(chart.texts))
        a, b, c, d = (lane.skyline("ink") for lane in chart.lanes)
        self.assert_level(a[46:-46] + b[-43:] + c[:43] + d, 1)
        self.assert_level(a[:42] + a[-42:] + b[:-45] + c[45:], 0)


class ManyRows(Charts):
    def test_the_last_row_shows_however_short_and_unlikely(self):
        rows = [[i, i + 1, 0.5] for i in range(30000)] + [[300000, "300000.000001", 1e-9]]
        chart = self.chart("ts,te,p", rows)
        columns = chart.lanes[0].skyline("ink")
        self.assert_level(columns[:65], 0.5)
        self.assertEqual(set(columns[68:-2]), {0})
        self.assertGreater(columns[-1], 0)
        self.assertIn("The result has 30,001 rows.", chart.texts)
        self.assertLess(len(self.svg), 10000)
        self.assert_invariant()

    def test_crowded_rows_show_their_highest_p_and_their_mean(self):
        rows = [[4 * i, 4 * i + 1, 0.8] for i in range(20000)]
        rows += [[80000, 160000, p] for p in (0.2, 0.6)]
        (lane,) = self.chart("ts,te,p", rows).lanes
        peaks, means = lane.skyline("pale"), lane.skyline("ink")
        self.assert_level(peaks[:328], 0.8)
        self.assert_level(means[:328], 0.2)
        self.assert_level(peaks[332:], 0.6)
        self.assert_level(means[332:-1], 0.4)

    def test_the_facts_with_most_rows_keep_their_lanes(self):
        rows = [[f"k{k}", i, i + 1] for k in range(3000) for i in range(1 + (k % 100 == 99) * 9)]
        chart = self.chart("k,ts,te", rows, "--project=k")
        self.assertEqual(chart.labels[:30], [f"k{k}" for k in range(99, 3000, 100)])
        self.assertEqual(chart.lanes[32].texts[:2], ["2,968 other facts", "2,968"])
        self.assertIn("The 32 facts with the most rows have a lane.", chart.words)
        self.assert_level(chart.lanes[32].skyline("rest")[:65], 2968 / 3000)
        self.assertEqual(set(chart.lanes[32].skyline("rest")[68:]), {0})
        self.assertLessEqual(chart.height, SCREEN)

    def test_the_rest_gets_the_room_if_it_has_nearly_all_rows(self):
        chart = self.chart("k,ts,te", [[k, k, k + 100] for k in range(2000)], "--project=k")
        *lanes, rest = chart.lanes
        self.assertEqual(len(lanes), 16)
        self.assertEqual((rest.texts[0], rest.texts[-1]), ("1,984 other facts", "100"))
        self.assertGreater(rest.plot()[1], 200)
        self.assert_level(rest.skyline("rest")[400:620], 1)

    def test_a_lane_has_all_the_rows_of_a_fact_that_comes_and_goes(self):
        rng = random.Random(1)
        facts = [f"k{int(rng.random() ** 3 * 5000)}" for _ in range(30000)]
        chart = self.chart("k,ts,te", [[k, i, i + 50] for i, k in enumerate(facts)])
        *lanes, rest = chart.lanes
        counts = [int(lane.texts[1].replace(",", "")) for lane in chart.lanes]
        self.assertEqual(counts[:-1], [facts.count(lane.texts[0]) for lane in lanes])
        self.assertEqual(sum(counts), len(facts))
        others = round(len(set(facts)) - len(lanes), -2)
        self.assertEqual(rest.texts[0], f"about {others:,} other facts")
        self.assertIn("not always those with the most rows", chart.words)
        self.assert_invariant()


BOOKINGS = [["A", 3, 0, 4, 0.5], ["A", -10, 2, 6, 0.8], ["A", 1, 7, 8, 1], ["B", 1, 0, 1, 1]]


class Summaries(Charts):
    def bookings(self, *args):
        return self.chart("room,n,ts,te,p", BOOKINGS, "--project=room", *args)

    def test_a_count_steps_from_row_to_row(self):
        chart = self.bookings("--count")
        self.assertEqual(chart.labels, ["A", "B", "A", "B"])
        self.assertLessEqual({"Expected count over time by room", "count", "p"}, set(chart.texts))
        lane = chart.lanes[0]
        self.assertEqual(lane.texts[1:], ["1.3", "0", "0.5", "1", "1.5"])
        self.assertEqual(tip_of(lane.marks[1]), ["[2, 4)", "count = 1.3", "p = 0.9"])
        columns = lane.skyline("line")
        for time, count in enumerate([0.5, 0.5, 1.3, 1.3, 0.8, 0.8, 0, 1]):
            self.assertAlmostEqual(columns[time * PLOT // 8 + 40] * 1.5, count, delta=0.01)

    def test_a_negative_sum_hangs_from_the_line_of_zero(self):
        lane = self.bookings("--sum=n").lanes[0]
        columns = lane.skyline("line")
        self.assertEqual(lane.texts[1], "-8")
        self.assertAlmostEqual(columns[40] / columns[400], 1.5 / -8, delta=0.01)

    def test_one_huge_group_does_not_flatten_the_others(self):
        rows = [["A", 5000, 0, 1], ["B", 3, 0, 1], ["C", 2, 0, 1]]
        chart = self.chart("k,n,ts,te", rows, "--project=k", "--sum=n")
        self.assertEqual([lane.texts[-1] for lane in chart.lanes], ["5,000", "3", "2"])
        self.assertIn("sum_n, each lane on its own scale", chart.texts)

    def test_a_spike_among_many_steps_keeps_its_height(self):
        rows = [[i, i + 1] for i in range(0, 40000, 2)] + [[30000, 30001]] * 3
        (lane,) = self.chart("ts,te", rows, "--project=", "--count").lanes
        peaks = lane.skyline("pale")
        self.assertEqual(lane.texts, ["4", "0", "1", "2", "3", "4"])
        self.assertEqual(max(peaks[494:497]), 1)
        self.assert_level(peaks[:494] + peaks[497:], 1 / 4)
        self.assert_level(lane.skyline("ink")[:494], 1 / 8)
        self.assert_invariant()

    def test_totals_are_bars_with_their_unit(self):
        chart = self.bookings("--total=s", "--start=ts[s]")
        self.assertEqual([lane.texts for lane in chart.lanes], [["A", "5.4 of 7"], ["B", "1 of 1"]])
        self.assertIn("length (seconds)", chart.texts)
        (length,), (expected,) = map(chart.lanes[0].shapes, ("pale", "ink"))
        self.assertAlmostEqual(number(expected, "width") / number(length, "width"), 5.4 / 7, 2)

    def test_the_largest_totals_come_first_and_the_others_are_added_up(self):
        rows = [[f"k{k}", 0, k * 37 % 1000 + 1] for k in range(1000)]
        *lanes, rest = self.chart("k,ts,te", rows, "--project=k", "--total").lanes
        largest = [f"{length:,}" for length in range(1000, 968, -1)]
        self.assertEqual([lane.texts[1] for lane in lanes], largest)
        self.assertEqual(rest.texts, ["968 other groups", f"{968 * 969 // 2:,}"])

    def test_buckets_are_bars_over_time(self):
        a, b = self.bookings("--total", "--every=5").lanes
        self.assertEqual(tip_of(a.marks[-1]), ["[5, 10)", "length = 2", "expected_length = 1.8"])
        bars = a.shapes("pale") + a.shapes("ink") + b.shapes("ink")
        for bar, total in zip(bars, [5, 2, 3.6, 1.8, 1], strict=True):
            self.assertAlmostEqual(number(bar, "height") / a.plot()[1] * 5, total, delta=0.02)

    def test_many_groups_and_sums_still_fit_about_a_screen(self):
        rows = [[k, 1e-9 * k, 1e15, k, k + 9, 0.5] for k in range(300)]
        for args in ["--count"], ["--sum=a", "--sum=b"], ["--total", "--every=7", "--count"]:
            chart = self.chart("k,a,b,ts,te,p", rows, "--project=k", *args)
            self.assertLess(chart.height, 1.25 * SCREEN)
            self.assertIn("The last line adds up the others", chart.words)


class Times(Charts):
    def test_instants_are_marks_without_an_end(self):
        always = self.write("s.csv", "ts,te\n0,\n")
        for count in 3, 100, 5000:
            path = self.write("r.csv", [["at"], *([i] for i in range(count))])
            svg = self.ok("-f", "svg", "-j", "semi", "--on=true", path, always)
            self.assertNotIn("0000001", svg)
            if count < 5000:
                self.assertIn(f"<title>matched at {count - 1}\n", svg)
            else:
                self.assert_level(Chart(svg).lanes[0].skyline("ink"), 1)

    def test_extreme_times(self):
        least, most = -(2**63) + 1, 2**63 - 1
        for rows in (
            [["-infinity", ""]],
            [[5, ""]],
            [["-infinity", 5]],
            [[least, least + 1], [most - 1, most], [least, most]],
            [[0, "0.000000000000000001"]],
            [["9999-01-01", "9999-12-31"]],
            [["0001-01-01", "0001-02-01"], ["2020-01-01", "2020-01-02"]],
        ):
            for repeats in 60, 500:
                (lane,) = self.chart("ts,te", rows * repeats).lanes
                self.assertTrue(lane.marks or max(lane.skyline("ink")) == 1, rows)

    def test_the_axis_is_on_the_clock_of_the_output(self):
        for repeats in 1, 60:
            rows = [["2024-07-01T00:00:00Z", "2024-07-01T04:00:00Z"]] * repeats
            chart = self.chart("ts,te", rows, "--output-tz=+09:00")
            self.assertIn("[2024-07-01T09:00:00+09:00, 2024-07-01T13:00:00+09:00)", self.svg)
            self.assertIn("13:00", chart.texts)
            self.assertIn("Times are +09:00.", chart.words)


if __name__ == "__main__":
    unittest.main()
