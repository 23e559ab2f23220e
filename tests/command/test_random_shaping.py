"""Shaped inputs, instants, conditions on time and whole rows give the oracle's results."""

import oracle
import questions
from cases import BY_K, COLUMNS, CONDITIONS, ON_TIME, seeds
from examiner import Examiner
from formulas import spell
from harness import parse_csv
from questions import random_printing
from shapes import LASTING, WITH_ALTERNATIVES, Input, Shape, Table, arguments
from time_conditions import with_time

KINDS = [*LASTING, "instant", "always"]


class ShapedJoins(Examiner):
    def inputs(self, r_kinds=KINDS, s_kinds=KINDS, **how):
        """S may be the file of R, shaped in another way. One of the two has times."""
        r = self.shaped(self.table("a", r_kinds, **how))
        if r.table.kind == "always":
            s_kinds = [kind for kind in s_kinds if kind != "always"]
        twice = r.table.kind in s_kinds and self.case.rng.random() < 0.2
        return r, self.shaped(r.table if twice else self.table("b", s_kinds, **how), like=r)

    def condition(self, r, s, share_on_time):
        rng = self.case.rng
        condition = rng.choice(CONDITIONS + [BY_K, ON_TIME] * 10)
        return with_time(self.case, condition, r, s) if rng.random() < share_on_time else condition

    def check_join(self, r, s, share_on_time):
        rng = self.case.rng
        kinds = ["inner"] if s.instants else oracle.JOINS
        if r.instants:
            kinds = ["left", "inner", "semi", "anti"]
        condition = self.condition(r, s, share_on_time)
        self.ask(questions.join(rng.choice(kinds), r, s, condition, random_printing(rng)), r, s)

    def test_joins(self):
        for seed in seeds(500, 90, 40):
            self.begin(seed)
            self.check_join(*self.inputs(), share_on_time=0)

    def test_instants(self):
        for seed in seeds(150, 30, 15):
            self.begin(seed)
            sides = [["instant"], ["instant", "interval", "log"]]
            self.check_join(*self.inputs(*sides[::(-1) ** seed]), share_on_time=0.2)

    def test_conditions_on_time(self):
        for seed in seeds(400, 70, 30):
            self.begin(seed)
            self.check_join(*self.inputs(), share_on_time=1)

    def test_whole_rows(self):
        for seed in seeds(400, 70, 30):
            rng = self.begin(seed).rng
            r, s = self.inputs()
            kind, condition = ("semi", "anti")[seed % 2], self.condition(r, s, 0.4)
            self.ask(questions.whole_rows(kind, r, s, condition, random_printing(rng)), r, s)

    def test_joins_of_alternatives(self):
        for seed in seeds(150, 24, 12):
            self.begin(seed).share_alternatives()
            self.check_join(*self.inputs(**WITH_ALTERNATIVES), share_on_time=0.1)

    def test_whole_rows_of_alternatives(self):
        for seed in seeds(100, 16, 8):
            case = self.begin(seed)
            case.share_alternatives()
            r, s = self.inputs(**WITH_ALTERNATIVES)
            kind, condition = ("semi", "anti")[seed % 2], self.condition(r, s, 0.1)
            self.ask(questions.whole_rows(kind, r, s, condition, random_printing(case.rng)), r, s)

    def test_whole_rows_with_hundreds_of_matches(self):
        for seed in seeds(12, 4, 2):
            case = self.begin(seed)
            case.keys, case.weights = ["x"], ["0.001", "0.002", "0.01"]
            r = self.shaped(self.table("a", ["interval"], [3]))
            s = Input(self.table("b", ["interval", "instant"], [700], ["rows", "id"]), Shape())
            printing = questions.Printing(("none", "none", "ascii")[seed % 3], precision=9)
            self.ask(questions.whole_rows(("semi", "anti")[seed % 2], r, s, BY_K, printing), r, s)

    def test_windows(self):
        for seed in seeds(60, 10, 5):
            case = self.begin(seed)
            case.clock.shown = None
            r, s = self.inputs(LASTING, LASTING + ["always"])
            condition = self.condition(r, s, 0.5)
            text = self.execute(["--windows", "--no-key-warning", *condition.args,
                                 *arguments(case.rng, r, s)])
            expected = [
                [w.kind]
                + oracle.paired_cells(r.columns, condition.using, w.outer.facts, w.inner_facts,
                                      s.columns)
                + [spell(w.outer.lineage), spell(w.inner_lineage) if w.inner_lineage else ""]
                + [case.clock.show(w.ts), case.clock.show(w.te)]
                for w in oracle.windows(r.rows, s.rows, condition, "UON")
            ]
            self.require(parse_csv(text)[1:] == expected, f"{text}should be {expected}")

    def test_set_operations(self):
        for seed in seeds(90, 15, 9):
            case = self.begin(seed)
            sides = []
            for stem in "ab":
                table = Table(case, stem, 12, case.rng.choice(LASTING), "rows")
                for row in table.rows:
                    row.facts.update(j=row.facts["j"][:1].strip("y"), n="1", v="same")
                self.store(table.file, table.lines())
                sides.append(Input(table, self.shaped(table).shape._replace(keep_times=False)))
            operation = oracle.SET_OPERATIONS[seed % 3]
            lines = oracle.set_operation(operation, COLUMNS, *(side.rows for side in sides))
            args = [f"--set={operation}", "--no-key-warning"]
            printing = random_printing(case.rng)
            self.ask(questions.with_lineage(args, printing, COLUMNS, lines), *sides)

    def test_rows_that_their_facts_rule_out_are_never_bad(self):
        """The row before a log's next one needs that one's time, but not its p."""
        for seed in seeds(60, 10, 5):
            case = self.begin(seed)
            table = Table(case, "a", 12, case.rng.choice(["interval", "log"]), "rows")
            head, *lines = table.lines()
            for line in lines:
                spoiled = case.rng.choice(head[len(COLUMNS):] if table.kind != "log" else ["p"])
                if line[1] == "y":
                    line[head.index(spoiled)] = case.rng.choice(["n/a", "?", "unknown"])
            self.store(table.file, [head, *lines])
            shape = Shape(where=[("j <> 'y'", lambda row: row.facts["j"] not in ("y", ""))])
            r = Input(table, shape)
            lines = oracle.projection(["k"], r.rows)
            self.ask(questions.with_lineage(["--project=k"], questions.Printing(), ["k"], lines), r)

    def test_operations_that_refuse_instants(self):
        self.write("points.csv", "k,at\nx,1\n")
        self.write("spans.csv", "k,ts,te\nx,0,2\n")
        for operation in ("-jright", "-jfull", "--windows"):
            for files in (["points.csv", "spans.csv"], ["spans.csv", "points.csv"]):
                self.fails(operation, "-kk", *files, status=2, saying="instant")
        for operation in ("-jleft", "-jsemi", "-janti"):
            self.fails(operation, "-kk", "spans.csv", "points.csv", status=2, saying="instant")
        self.fails("--project=k", "points.csv", status=2, saying="--pad")
        self.fails("--set=union", "spans.csv", "points.csv", status=2, saying="--s-pad")
