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
        self.assertEqual(chart.lanes[32].texts, ["2,968 other facts", "2,968", "0", "3,000"])
        self.assertIn("The 32 facts with the most rows have a lane.", chart.words)
        self.assert_level(chart.lanes[32].skyline("rest")[:65], 2968 / 3000)
        self.assertEqual(set(chart.lanes[32].skyline("rest")[68:]), {0})
        self.assertLessEqual(chart.height, SCREEN)

    def test_a_lane_has_all_the_rows_of_a_fact_that_comes_and_goes(self):
        rng = random.Random(1)
        facts = [f"k{int(rng.random() ** 3 * 5000)}" for _ in range(30000)]
        chart = self.chart("k,ts,te", [[k, i, i + 50] for i, k in enumerate(facts)])
        *lanes, rest = chart.lanes
        counts = [int(lane.texts[1].replace(",", "")) for lane in chart.lanes]
        self.assertEqual(counts[:-1], [facts.count(lane.texts[0]) for lane in lanes])
        self.assertEqual(sum(counts), len(facts))
        self.assertEqual(rest.texts[0], f"about {round(len(set(facts)) - 32, -2):,} other facts")
        self.assertIn("not always those with the most rows", chart.words)
        self.assert_invariant()


if __name__ == "__main__":
    unittest.main()
