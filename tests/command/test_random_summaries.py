"""Episodes, counts, sums and totals give the oracle's rows, also of results that are read back."""

import questions
from cases import BY_K, ON_TIME, seeds
from clocks import ZERO, is_open
from examiner import Examiner
from formulas import Variable
from harness import parse_csv
from oracle import Row
from questions import Printing, random_printing
from shapes import LASTING, WITH_ALTERNATIVES, Input, Shape

GROUPS = [["k"], ["k"], ["j"], ["k", "j"], ["j", "k"], ["n"], [], []]


class Summaries(Examiner):
    def lasting(self, stem="a", **how):
        """An input of intervals, which may be padded instants."""
        table = self.table(stem, [*LASTING, "instant"], **how)
        while (shaped := self.shaped(table)).instants:
            pass
        return shaped

    def closed(self, shaped):
        """The input, cut to an interval if it has an open bound."""
        if not any(is_open(row.ts) or is_open(row.te) for row in shaped.rows):
            return shaped
        times = self.case.clock.times
        return Input(shaped.table, shaped.shape._replace(during=(times[0], times[-1])))

    def summary(self, rows, groups=GROUPS, printing=None, summable=("n",)):
        """A random one, which ends in totals one time in three if it can."""
        case = self.case
        columns = case.rng.choice(groups)
        printing = printing or random_printing(case.rng)
        question = questions.summary(case, columns, rows, printing, summable)
        if case.rng.random() < 1 / 3 and not any(is_open(r.ts) or is_open(r.te) for r in rows):
            return questions.total(case, columns, question)
        return question

    def test_summaries(self):
        for seed in seeds(700, 120, 60):
            case = self.begin(seed)
            r = self.lasting()
            columns = case.rng.choice(GROUPS)
            self.ask(questions.summary(case, columns, r.rows, random_printing(case.rng)), r)

    def test_totals(self):
        for seed in seeds(600, 100, 50):
            case = self.begin(seed)
            r = self.closed(self.lasting())
            columns = case.rng.choice(GROUPS)
            question = questions.summary(case, columns, r.rows, random_printing(case.rng))
            self.ask(questions.total(case, columns, question), r)

    def test_of_alternatives(self):
        for seed in seeds(200, 30, 15):
            self.begin(seed).share_alternatives()
            r = self.lasting(**WITH_ALTERNATIVES)
            self.ask(self.summary(r.rows), r)

    def test_totals_refuse_open_bounds(self):
        for bounds in ("-infinity,1", "0,"):
            self.write("a.csv", f"k,ts,te\nx,{bounds}\n")
            for options in ([], ["--merge"], ["--count", "--every=1"]):
                result = self.tpjoin("--project=k", "--total", *options, "a.csv")
                self.assertNotEqual(result.status, 0)
                self.assert_message(result.err, "--during")

    def test_first_rows_without_times_make_no_wrong_guess(self):
        """Lengths and clocks mean what they would without those rows, or the run is refused."""
        dates = "x,2024-01-01,2024-01-03\nx,2024-01-05,2024-01-06\n"
        zoned = "x,2021-03-27T12:00+01:00,2021-03-28T01:00+01:00\n"
        for rows, options in (
            (dates, "--total"),
            (dates, "--merge=2"),
            (dates, "--pad=1"),
            (dates, "--where=te-ts<=1"),
            (zoned, "--total=h --every=1d --tz=Europe/Zurich"),
            (zoned, "--pad=1d --tz=Europe/Zurich"),
        ):
            args = ["--project=k", "--where=k='x'", "--lineage=none", *options.split(), "-"]
            right = self.ok(*args, stdin="k,ts,te\n" + rows)
            result = self.tpjoin(*args, stdin="k,ts,te\n" + "y,-infinity,\n" * 100_000 + rows)
            with self.subTest(options):
                self.assertIn((result.status, result.out), [(0, right), (1, ""), (2, "")])

    def test_hundreds_of_rows_hold_at_once(self):
        for seed in seeds(16, 6, 3):
            case = self.begin(seed)
            case.keys, case.weights = ["x"], ["0.001", "0.002", "0.01"] * 200 + ["1"]
            case.ticks = min(case.ticks, 6)
            r = Input(self.table("a", ["interval"], [500], ["rows", "rows", "names"]), Shape())
            printing = Printing(case.rng.choice(["none", "ascii"]), precision=9)
            self.ask(self.summary(r.rows, [["k"]], printing), r)

    def read_back(self, question, text):
        clock = self.case.clock
        self.story += f"\n--- piped from{self.command}\n{text}"
        self.examine(question, [f"--tz={clock.zone}"] * bool(clock.zone) + ["-"], stdin=text)

    def check_join_with_weights(self, case, sources):
        """Its rows share variables. Instants come back as instants, so that they can be padded."""
        rng, how = case.rng, {"sizes": [3, 4], "sources": sources}
        case.keys = case.keys[:2]
        r = self.shaped(self.table("a", ["interval", "interval", "instant", "log"], **how))
        s = Input(r.table, Shape()) if r.table.kind == "log" else self.lasting("b", **how)
        ask, kind = rng.choice([(questions.whole_rows, "semi"), (questions.whole_rows, "anti")]
                               + [(questions.join, k) for k in ("left", "inner", "anti")] * 2)
        first = ask(kind, r, s, rng.choice([BY_K, ON_TIME]), Printing("weighted"))
        text, entries = self.ask(first, r, s)
        if not has_finite_times(entries):
            return
        rows = [Row(dict(zip(first.header(), e.cells)), e.lineage, e.ts, e.te) for e in entries]
        after = case.some_length() if r.instants else ZERO
        if r.instants:
            rows = [row._replace(te=case.clock.add(row.ts, after)) for row in rows]
        second = self.summary(rows)
        second.args.extend([f"--pad=0,{after.text}"] * r.instants)
        self.read_back(second, text)

    def test_of_a_join_with_weights(self):
        for seed in seeds(200, 36, 18):
            self.check_join_with_weights(self.begin(seed), ["rows"] * 3 + ["names"])

    def test_of_a_join_of_alternatives(self):
        for seed in seeds(80, 12, 6):
            case = self.begin(seed, long_rows=True)
            case.share_alternatives()
            self.check_join_with_weights(case, ["exclusive"] * 3 + ["names", "rows"])

    def test_of_a_summary(self):
        """Without lineage, its rows are variables of their own, and its figures are facts."""
        for seed in seeds(120, 20, 10):
            self.begin(seed)
            r = self.lasting()
            first = self.summary(r.rows, [["k", "j"]], Printing("none", precision=3))
            text, entries = self.ask(first, r)
            if not first.rest or not has_finite_times(entries):
                continue
            head, *lines = parse_csv(text)
            rows = []
            for number, (line, entry) in enumerate(zip(lines, entries), 1):
                facts = dict(zip(head, line))
                rows.append(Row(facts, Variable(f"r{number}", facts.get("p", "1")), *entry[3:5]))
            summable = first.facts[2:]
            self.read_back(self.summary(rows, [["k"], ["j"], []], summable=summable), text)


def has_finite_times(entries):
    """Without one, a result does not show what kind its times are."""
    return any(not is_open(time) for entry in entries for time in (entry.ts, entry.te))
