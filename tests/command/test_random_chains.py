"""Whatever one tpjoin writes means the same to the next.

A query on a file, and the same query behind a step that changes nothing, give the same answer. Or
else the second says so, and names the option after which it does.
"""

import csv
import io
import random
import re
from collections import Counter

from cases import seeds, tuning
from harness import CommandTest, parse_csv
from shrink import SIZES_OF_NO_EFFECT

NAMES = [
    "", "k", "k", "K", "name", "a b", " a ", "a\tb", "a\nb", "a\n\t\t\t\t", "a,b", "a;b", "a|b",
    '"', '"a"', 'a"', "#", "# a", "#a", "2020", "1,5", "2020-01-01", "sep=;", "東京", "\ufeffa",
    "ts", "te", "p", "lineage", "TS", "Te", "P", "Lineage", "λ", "line_age", "start", "end", "from",
    "to", "T", "period", "Confidence", "prob", "score", "p (%)", "start,end,a", "ts;te;p;",
    "ts\tte", "ts,te,p,", "window", "lineage_r", "\x1a", "\r",
]
CELLS = [
    "", "", "a", "B.1.1.7", " a", "a ", "\ta", "a\tb", "a\nb", "a\r\nb", "\r", "\n", "\n\n", '"',
    '""', '"a', 'a"', '"a"', '5" disk', "a,b", "a;b", "1;2;3;", "1,2,3,", "a|b", "#", "# a", "é",
    "\ufeff", "\u00a0", "\x1a", "\x00", "\\", "\\.", "ts", "te", "start", "end", "NA", "=1", "9,5",
    "a\nk,ts,te,p\nb,1,2,1\n", "a\nts\tte\tp\n", "2020-01-01", "inf", "x" * 200,
]
NUMBER_POOLS = [
    ["9", "10", "-1", "0072"],
    ["9.5", "10.25", "2", "1e1"],
    ["9,5", "10,5", "-0,25"],
    ["9,5", "10", "100,25", ""],
    ["1,500", "12,250", "2,000"],
    ["1,5", "1,50", "2,5"],
    ["1,5", "2,25", "3,125"],
    ["9,5", "10.25", "3"],
    ["9,5", "10,5", "n/a"],
    ["a", "B", "é", ""],
]
CLOCKS = [
    str,
    lambda tick: f"{tick}.25",
    lambda tick: f"{tick},25",
    lambda tick: f"{tick + 13}.03.2020",
    lambda tick: f"2020-03-01 0{tick}:30",
    lambda tick: f"2020-03-01T0{tick}:30+01:00",
    lambda tick: f"{tick * 20}:30:00.5",
]
# Without its lineage, nothing tells a result with these times from a table with 1125, 2125, ...
THOUSANDTHS = [lambda tick: f"{tick + 1}.125"]
CONDITIONS = ["r.x < s.x", "r.x >= s.x", "r.x = s.x", "num(r.x) = num(s.x)", "r.x + 1 > s.x"]


class Chains(CommandTest):
    def cell(self, rng, width):
        if rng.random() < 0.8:
            return rng.choice(CELLS)
        lines = ["\t" * rng.randrange(width + 4) for _ in range(rng.randint(2, 3))]
        return "\n".join(rng.choice(["", "a"]) + line + rng.choice(["", "b"]) for line in lines)

    def prepare(self, rng, clocks):
        """Writes a.txt, and returns the options that leave no doubt about how to read it."""
        delimiter = rng.choice(",;;\t|")
        clock = rng.choice([clock for clock in clocks if delimiter not in clock(0)])
        mark = "," if "," in clock(0) else "."
        numbers = rng.choice(NUMBER_POOLS)
        names = rng.choices(NAMES, k=rng.randint(0, 4))
        rows = [names + ["x", "since", "till", "weight"]]
        for _ in range(rng.choice([0, 1, 2, 4, 8])):
            ts = rng.randrange(5)
            times = [clock(ts), clock(rng.randint(ts + 1, 6))]
            times = rng.choice([times] * 6 + [["-inf", ""], [times[0], ""]])
            facts = [self.cell(rng, len(names)) for _ in names] + [rng.choice(numbers)]
            rows.append(facts + times + [rng.choice(["1", f"0{mark}5", f"0{mark}125"])])
        order = rng.sample(range(len(rows[0])), len(rows[0]))
        text = io.StringIO()
        writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL)
        writer.writerows([row[column] for column in order] for row in rows)
        self.write("a.txt", text.getvalue())
        self.write("nothing.csv", "since,till,weight\n")
        roles = ["--start=since", "--end=till", "--prob=weight"]
        return roles + ["--id=none", "--half-open", "--name=a"]

    def run_query(self, rng, query, file, options):
        tuned, env = tuning(rng, SIZES_OF_NO_EFFECT)
        words = [file if word == "FILE" else word for word in query]
        result = self.tpjoin(*tuned, "-f", "csv", "--no-key-warning", *options, *words, env=env)
        self.story += f"\n--- {options + words}\n{result.out!r}\n{result.err}"
        return result

    def check(self, seed):
        rng = random.Random(seed)
        notation = rng.choice(["ascii", "unicode", "weighted", "none", "none"])
        reading = self.prepare(rng, CLOCKS + THOUSANDTHS * (notation != "none"))
        self.story = f"\nseed {seed}: {self.read('a.txt')!r}"
        stored = rng.choice(["a.csv", "a.tsv", "a.tsv", "a.tsv.gz"])
        step = ["-j", "anti", "-e", "true", "FILE", "nothing.csv"]
        result = self.tpjoin(*reading, f"--lineage={notation}", "-o", stored,
                             *step[:4], "a.txt", "nothing.csv")
        if result.status:
            self.outcomes["unreadable"] += 1
            return
        self.write("nothing.tsv", "ts\tte\n")

        join = ["-j", rng.choice(["left", "anti"]), "-e", rng.choice(CONDITIONS), "FILE", "FILE"]
        for query in (step, ["--project=x", "FILE"], join):
            query = ["--lineage=none"] * (notation == "none") + query
            direct = self.run_query(rng, query, "a.txt", reading)
            if direct.status:
                continue
            query = ["nothing.tsv" if word == "nothing.csv" else word for word in query]
            chained = self.run_query(rng, query, stored, [])
            advice = []
            if chained.status == 1 and "name it with --null" in chained.err:
                self.outcomes["refused"] += 1  # numbers beside words, which only TSV shows as such
                continue
            while chained.err:
                options = re.findall("--id=none|--time-format=decimal-comma", chained.err)
                self.assertTrue(options and options[0] not in advice, self.story)
                advice.append(options[0])
                chained = self.run_query(rng, query, stored, advice)
            self.outcomes["advised" if advice else "same"] += 1
            skip = int("-e" in query and "true" not in query)  # equal names get other suffixes
            self.assertEqual(
                parse_csv(chained.out)[skip:], parse_csv(direct.out)[skip:], self.story
            )

    def test_a_step_that_changes_nothing(self):
        self.outcomes = Counter()
        for seed in seeds(600, 100, 30):
            self.check(seed)
        self.assertGreater(self.outcomes["same"], 5 * self.outcomes["advised"], self.outcomes)
        self.assertGreater(self.outcomes["same"], 20 * self.outcomes["refused"], self.outcomes)
        self.assertGreater(self.outcomes["same"], 10 * self.outcomes["unreadable"], self.outcomes)
