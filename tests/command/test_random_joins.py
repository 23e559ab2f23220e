"""Single operations on random inputs give the oracle's rows, in its order and its spelling."""

import re
import unicodedata
from fractions import Fraction

import oracle
from cases import BY_K, COLUMNS, CONDITIONS, ON_TIME, Case, seeds, tuning
from formulas import probability, spell
from harness import CommandTest, parse_csv

SIZES = [0, 1, 2, 3, 5, 5, 8, 8, 12, 12, 25]
SOURCES = ["rows", "rows", "rows", "names", "names", "id", "formulas"]


def close_enough(printed, exact):
    if exact in (0, 1) or printed in ("0", "1"):
        return printed == str(exact)
    return abs(Fraction(printed) - exact) <= max(exact / 10**9, Fraction("1e-300"))


def loosely(key):
    def loose(part):
        folded = "".join(unicodedata.normalize("NFKC", str(part).casefold()).split())
        return Fraction(folded) if re.fullmatch(r"[-+]?\d*\.?\d+(e\d+)?", folded) else folded

    return [loose(part) for part in key]


class RandomCases(CommandTest):
    def prepare(self, case, sizes=None, sources=SOURCES):
        """Writes the inputs, which may be one file twice."""
        rng = case.rng
        self.case = case
        r_size, s_size = sizes or (rng.choice(SIZES), rng.choice(SIZES))
        r_source = rng.choice(sources)
        s_source = r_source if rng.random() < 0.8 else rng.choice(sources)
        self.r, r_text = case.relation("a", r_size, r_source)
        self.s, s_text = case.relation("b", s_size, s_source)
        self.files = [self.write("a.csv", r_text), self.write("b.csv", s_text)]
        if not sizes and rng.random() < 0.2:
            self.s, s_source, self.files[1] = self.r, r_source, "a.csv"
        self.reading = ["--r-id=v"] * (r_source == "id") + ["--s-id=v"] * (s_source == "id")

    def execute(self, args, may_warn):
        """Returns the output's rows, header first."""
        options, env = tuning(self.case.rng)
        result = self.tpjoin(*options, *args, env=env)
        self.story = f"\nseed {self.case.seed}: {env} {options + args}\n{result.err}" + "".join(
            f"--- {name}\n{self.read(name)[:3000]}" for name in dict.fromkeys(self.files)
        )
        self.assertEqual(result.status, 0, self.story)
        if not may_warn and not self.case.empty_intervals:
            self.assertEqual(result.err, "", self.story)
        return parse_csv(result.out)

    def keys_are_apart(self, condition):
        r_keys = [condition.r_key(row.facts) for row in oracle.live(self.r)]
        s_keys = [condition.s_key(row.facts) for row in oracle.live(self.s)]
        return not any(None not in key and key in s_keys for key in r_keys)

    def keys_almost_match(self, condition):
        """Also those of rows that are left out, which the samples show all the same."""
        r_keys = {tuple(condition.r_key(row.facts)) for row in self.r}
        s_keys = {tuple(condition.s_key(row.facts)) for row in self.s}
        return any(r != s and None not in r and loosely(r) == loosely(s)
                   and (r not in s_keys or s not in r_keys) for r in r_keys for s in s_keys)

    def may_warn(self, condition):
        sides = oracle.live(self.r), oracle.live(self.s)
        ranges_apart = all(sides) and (max(min(row.ts for row in side) for side in sides)
                                       > min(max(row.te for row in side) for side in sides))
        return ranges_apart or self.keys_are_apart(condition) or self.keys_almost_match(condition)

    def compare(self, args, facts, lines, may_warn):
        """Runs with random output options, and expects `lines` as those options show them."""
        rng, time = self.case.rng, self.case.time
        notation = rng.choice(["ascii", "ascii", "ascii", "unicode", "weighted", "none"])
        keep_zero = rng.random() < 0.3
        least = rng.choice(["0.1", "0.25", "0.5", "1"]) if rng.random() < 0.15 else None
        args = args + [f"--lineage={notation}"] + ["--keep-zero"] * keep_zero
        head, *got = self.execute(args + [f"--min-p={least}"] * bool(least), may_warn)

        expected, chances = [], []
        for line in lines:
            p = probability(line.lineage)
            printed = min(float(f"{float(p):.12g}"), 1 if p == 1 else 0.999999999999)
            if (p or keep_zero) and printed >= float(least or 0):
                lineage = [spell(line.lineage, notation)] * (notation != "none")
                expected.append(line.cells + lineage + [time(line.ts), time(line.te)])
                chances.append(p)
        names = [name for name in oracle.header(facts) if (name, notation) != ("lineage", "none")]
        self.assertEqual(head, names, self.story)
        self.assert_same_rows([row[:-1] for row in got], expected)
        for row, p in zip(got, chances):
            if not close_enough(row[-1], p):
                self.fail(f"{row} should have p = {float(p)!r}{self.story}")

    def assert_same_rows(self, got, expected):
        """Shows the first difference alone: a full diff of long lists takes minutes."""
        for index, (mine, right) in enumerate(zip(got + [None], expected + [None])):
            if mine != right:
                self.fail(f"row {index + 1} is\n{mine} and should be\n{right}{self.story}")

    def check_join(self, kind, condition):
        facts = list(COLUMNS)
        if kind not in ("anti", "semi"):
            facts += [name for name in COLUMNS if name not in condition.using]
        self.compare(
            ["-j", kind, *condition.args, *self.reading, *self.files],
            facts,
            oracle.join(kind, COLUMNS, self.r, self.s, condition),
            self.may_warn(condition),
        )

    def test_joins(self):
        for seed in seeds(1200, 210, 120):
            self.prepare(Case(seed))
            self.check_join(oracle.JOINS[seed % 6], self.case.rng.choice(CONDITIONS))

    def test_hundreds_of_rows_hold_at_once(self):
        """The count passes 256 both ways; from there on the product is kept differently."""
        for seed in seeds(18, 6, 3):
            case = Case(seed)
            case.keys, case.ticks = ["x"], 12
            case.weights = ["0.001", "0.002", "0.01"] * 200 + case.rng.choice([[], ["1"], ["0.9"]])
            kind = ("anti", "semi", "left", "right", "full", "anti")[seed % 6]
            sizes = (3, case.rng.choice([900, 1100, 1500]))
            self.prepare(case, sizes[::-1] if kind == "right" else sizes, ["rows"] * 3 + ["id"])
            self.check_join(kind, case.rng.choice([BY_K, ON_TIME, CONDITIONS[-2]]))

    def test_window_sets(self):
        for seed in seeds(200, 30, 18):
            case = Case(seed)
            self.prepare(case)
            condition = case.rng.choice(CONDITIONS)
            kinds = case.rng.choice(["uon", "uon", "u", "o", "n", "un", "no"])
            args = [f"--windows={kinds}", *condition.args, *self.reading, *self.files]
            expected = [
                [w.kind]
                + oracle.paired_cells(COLUMNS, condition.using, w.outer.facts, w.inner_facts)
                + [spell(w.outer.lineage), spell(w.inner_lineage) if w.inner_lineage else ""]
                + [case.time(w.ts), case.time(w.te)]
                for w in oracle.windows(self.r, self.s, condition, kinds.upper())
            ]
            self.assert_same_rows(self.execute(args, self.may_warn(condition))[1:], expected)

    def test_joins_of_alternatives(self):
        for seed in seeds(180, 30, 12):
            case = Case(seed)
            case.share_alternatives()
            self.prepare(case, sources=["names", "formulas"])
            self.check_join(oracle.JOINS[seed % 6], case.rng.choice(CONDITIONS))

    def test_set_operations(self):
        for seed in seeds(390, 60, 36):
            case = Case(seed)
            if seed % 4 == 3:
                case.share_alternatives()
            source = case.rng.choice(["rows", "names", "formulas"])
            self.prepare(case, sources=[source])
            for name, rows in dict(zip(self.files, (self.r, self.s))).items():
                for row in rows:
                    row.facts.update(j=row.facts["j"][:1].strip("y"), n="", v="same")
                notation = {"names": "ascii", "formulas": "weighted"}.get(source)
                self.write(name, case.text(rows, notation))
            operation = oracle.SET_OPERATIONS[seed % 3]
            lines = oracle.set_operation(operation, COLUMNS, self.r, self.s)
            apart = not oracle.set_operation("intersect", COLUMNS, self.r, self.s)
            apart |= self.keys_almost_match(BY_K._replace(r_key=dict.values, s_key=dict.values))
            self.compare([f"--set={operation}", *self.files], COLUMNS, lines, apart)

    def test_projection(self):
        for seed in seeds(200, 30, 18):
            case = Case(seed)
            self.prepare(case, (case.rng.choice(SIZES) * 2, 0))
            columns = case.rng.choice([["k"], ["j"], ["k", "j"], ["j", "k"], ["n"]])
            args = ["--project=" + ",".join(columns)] + ["--id=v"] * ("--r-id=v" in self.reading)
            self.compare(args + ["a.csv"], columns, oracle.projection(columns, self.r), False)

    def test_shards_make_up_the_whole(self):
        for seed in seeds(120, 12, 12):
            case = Case(seed)
            self.prepare(case)
            rng = case.rng
            args = ["-j", oracle.JOINS[seed % 6], *rng.choice(CONDITIONS).args]
            args += [*self.reading, *self.files]
            head, *whole = self.execute(args, True)
            args += [f"--shard-by={rng.choice(['key', 'row'])}"]
            count = rng.randint(1, 4)
            gathered = []
            for index in range(1, count + 1):
                shard_head, *rows = self.execute(args + [f"--shard={index}/{count}"], True)
                self.assertEqual(shard_head, head, self.story)
                remaining = iter(whole)
                self.assertTrue(all(row in remaining for row in rows), "order" + self.story)
                gathered += rows
            self.assert_same_rows(sorted(gathered), sorted(whole))
