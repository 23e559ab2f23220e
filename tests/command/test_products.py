"""Lineage that is a product multiplied out has an exact p, at sizes where nothing else fits.

No test is timed: a solver that misses the product runs past its work budget.
"""

import itertools
import math
import random

import formulas
from cases import seeds, shares, tuning
from formulas import Variable
from harness import CommandTest, by_variant, release_only
from oracle import JOINS

SIZE = by_variant(300, 100)


def some(chances):
    return 1 - math.prod(1 - p for p in chances)


def small(count, seed):
    """So small that the chance of any of them is far from 0 and from 1."""
    rng = random.Random(seed)
    return [round(rng.uniform(0.2, 1.4) / count, 6) for _ in range(count)]


def some_row(kind, r, s):
    """The chance that a join has a row, from those that R has one and that S has."""
    return {"inner": r * s, "semi": r * s, "anti": r * (1 - s), "left": r, "right": s,
            "full": some([r, s])}[kind]


def by_fact(kind, r, s):
    """The same for each fact of R, where `r` has the chance of each. The rows of S that find no
    partner have the empty fact, as rows of R may."""
    found = {fact: some_row({"right": "inner", "full": "left"}.get(kind, kind), p, s)
             for fact, p in r.items()}
    lone = s * (1 - some(r.values()))
    if kind in ("right", "full") and lone:
        found[""] = found.get("", 0) + lone
    return {fact: p for fact, p in found.items() if p}


class ProductTest(CommandTest):
    def table(self, name, chances, facts=None):
        """Rows that hold together under one key. The fact is named like the file."""
        rows = [["x", fact, 0, 1, p] for fact, p in zip(facts or itertools.count(), chances)]
        return self.write(name + ".csv", [["k", name, "ts", "te", "p"], *rows])

    def step(self, output, *args):
        self.ok("--lineage=weighted", "-o", output, *args)
        return output

    def join(self, kind, *args):
        return self.step("joined.csv", "-j", kind, "-k", "k", *args)

    def expect(self, chances, *args):
        """`chances` has the p of each row by its first cell."""
        rows = self.rows("--lineage=none", *args)
        self.assertCountEqual([row[0] for row in rows], list(chances), args)
        for row in rows:
            exact = chances[row[0]]
            self.assertAlmostEqual(float(row[-1]), exact, delta=exact * 2e-9, msg=(row, args))

    def expect_one(self, p, *args):
        self.expect({"x": p} if p else {}, *args)


class Joins(ProductTest):
    def check(self, kinds, r, s, facts):
        files = self.table("a", r, facts), self.table("b", s)
        of_facts = {fact: some(p for own, p in zip(facts, r) if own == fact) for fact in set(facts)}
        for kind in kinds:
            with self.subTest(kind):
                joined = self.join(kind, *files)
                self.expect_one(some_row(kind, some(r), some(s)), "--project=k", joined)
                self.expect(by_fact(kind, of_facts, some(s)), "--project=a", joined)

    def test_distinct_facts(self):
        self.check(JOINS, small(SIZE, 1), small(SIZE, 2), [str(n) for n in range(SIZE)])

    def test_facts_that_repeat_or_are_empty(self):
        facts = [("", "u", "", "v")[n % 4] for n in range(SIZE)]
        self.check(JOINS, small(SIZE, 3), small(SIZE // 2, 4), facts)

    def test_lopsided_inputs(self):
        for n, m in ((1, 1000), (1000, 1), (2, 500), (500, 3)):
            self.check(JOINS, small(n + 1, 5)[:n], small(m + 1, 6)[:m], [""] * n)

    @release_only
    def test_a_thousand_by_a_thousand(self):
        r, s = small(1000, 7), small(1000, 8)
        files = self.table("a", r), self.table("b", s)
        self.expect_one(some(r + s), "--project=k", self.join("full", *files))

    def test_certain_rows(self):
        r, s = small(100, 9), small(100, 10)
        facts = [("", "u", "v")[n % 3] for n in range(102)]
        self.check(JOINS, r[:50] + [1] + r[50:] + [1], s, facts)
        self.check(JOINS, r, s[:50] + [1] + s[50:], facts[:100])

    def test_with_its_lineage_printed(self):
        r, s = small(SIZE, 11), small(SIZE, 12)
        joined = self.join("inner", self.table("a", r), self.table("b", s))
        (row,) = self.rows("--project=k", joined)
        terms = (f"a{n + 1} & b{m + 1}" for n in range(SIZE) for m in range(SIZE))
        self.assertTrue(row[1] == " | ".join(terms), "the lineage is not to be simplified")
        self.assertAlmostEqual(float(row[-1]), some(r) * some(s), 10)

    def test_alternatives(self):
        size = SIZE // 3
        chances = {"a": small(size, 13), "b": small(size, 14)}
        for groups in ({"a": 30}, {"b": 30}, {"a": 1, "b": 1}, {"a": 7, "b": 20}):
            options, any_row = [], []
            for side, name in zip("rs", "ab"):
                count = groups.get(name, size)
                self.table(name, chances[name], [n % count for n in range(size)])
                options += [f"--{side}-exclusive={name}"] * (name in groups)
                any_row.append({str(n): sum(chances[name][n::count]) for n in range(count)})
            r, s = any_row[0], some(any_row[1].values())
            for kind in JOINS:
                with self.subTest(kind, groups=groups):
                    joined = self.join(kind, *options, "a.csv", "b.csv")
                    self.expect_one(some_row(kind, some(r.values()), s), "--project=k", joined)
                    self.expect(by_fact(kind, r, s), "--project=a", joined)

    def test_a_self_join(self):
        """Every row is its own partner, so no window of an anti join is possible."""
        r = small(SIZE // 2, 15)
        files = [self.table("a", r)] * 2
        for kind in JOINS:
            with self.subTest(kind):
                joined = self.join(kind, *files)
                self.expect_one(some(r) * (kind != "anti"), "--project=k", joined)
                self.expect({str(n): p for n, p in enumerate(r) if kind != "anti"},
                            "--project=a", joined)

    def test_three_inputs_on_one_key(self):
        chances = [small(count, count) for count in (30, 35, 40)]
        a, b, c = (self.table(name, p) for name, p in zip("abc", chances))
        r, s, t = map(some, chances)
        for first, second in (("inner", "inner"), ("inner", "anti"), ("anti", "inner"),
                              ("left", "inner"), ("semi", "left")):
            with self.subTest(first=first, second=second):
                joined = self.join(second, self.join(first, a, b), c)
                self.expect_one(some_row(second, some_row(first, r, s), t), "--project=k", joined)

    def test_a_hierarchy(self):
        """a(k), b(k, j) and c(k, j): any a, and for some j both a b and a c."""
        a, b, c = small(20, 16), [p * 3 for p in small(200, 17)], [p * 3 for p in small(200, 18)]
        facts = [n % 10 for n in range(200)]
        files = self.table("b", b, facts), self.table("c", c, facts)
        joined = self.join("inner", self.table("a", a), self.join("inner", "-k", "b=c", *files))
        pairs = some(some(b[j::10]) * some(c[j::10]) for j in range(10))
        self.expect_one(some(a) * pairs, "--project=k", joined)

    def test_two_projections_that_share_an_input(self):
        chances = [small(SIZE // 2, seed) for seed in (19, 20, 21)]
        a, b, c = (self.table(name, p) for name, p in zip("abc", chances))
        r, s, t = map(some, chances)
        files = [self.step("with_" + other, "--project=k", self.join("inner", a, other))
                 for other in (b, c)]
        for operation, p in (("except", r * s * (1 - t)), ("intersect", r * s * t),
                             ("union", r * some([s, t]))):
            with self.subTest(operation):
                self.expect_one(p, f"--set={operation}", *files)


class ReadOnce(ProductTest):
    def formula(self, rng, leaves, operator):
        """Has each leaf once. The operators take turns."""
        if len(leaves) == 1:
            return leaves[0]
        count = min(len(leaves), rng.randint(2, 3 if operator == "&" else 6))
        cuts = [0, *sorted(rng.sample(range(1, len(leaves)), count - 1)), len(leaves)]
        other = "|" if operator == "&" else "&"
        return (operator, *(self.formula(rng, leaves[low:high], other)
                            for low, high in itertools.pairwise(cuts)))

    def leaves(self, rng, count, weights):
        """Variables, their negations, and choices among alternatives."""
        found = []
        for n in range(count):
            variable, kind = Variable(f"v{n}", rng.choice(weights)), rng.random()
            if kind < 0.1:
                found.append(("|", *map(Variable, [f"v{n}"] * 2, shares(rng, 3), "12")))
            else:
                found.append(formulas.negation(variable) if kind < 0.2 else variable)
        return found

    def count_terms(self, formula):
        if isinstance(formula, Variable) or formula[0] == "!":
            return 1
        return (sum if formula[0] == "|" else math.prod)(map(self.count_terms, formula[1:]))

    def terms(self, formula):
        if isinstance(formula, Variable) or formula[0] == "!":
            return [[formula]]
        parts = [self.terms(operand) for operand in formula[1:]]
        if formula[0] == "|":
            return [term for part in parts for term in part]
        return [sum(choice, []) for choice in itertools.product(*parts)]

    def solve(self, rng, terms, exact, tuned=False):
        """Shuffles the terms and their factors, and gives them as rows or as one formula."""
        texts = [" & ".join(formulas.spell(leaf, "weighted") for leaf in rng.sample(t, len(t)))
                 for t in rng.sample(terms, len(terms))]
        if rng.random() < 0.3:
            texts = [" | ".join(texts)]
        self.write("f.csv", "k,lineage,ts,te\n" + "".join(f"x,{text},0,1\n" for text in texts))
        options, env = tuning(rng) if tuned else ([], {})
        rows = self.rows("--project=k", "--lineage=none", "--keep-zero", *options, "f.csv", env=env)
        self.assertAlmostEqual(float(rows[0][-1]) if rows else 0, exact, delta=exact * 2e-9,
                               msg=f"{env} {options} {' | '.join(texts)[:3000]}")

    def test_large_formulas(self):
        for seed in seeds(12, 4, 2):
            rng = random.Random(seed)
            leaves = self.leaves(rng, rng.choice([40, 60, 80]), ["0.05", "0.2", "0.5", "0.9"])
            while not 300 < self.count_terms(formula := self.formula(rng, leaves, "&")) < 4000:
                pass
            with self.subTest(seed=seed):
                self.solve(rng, self.terms(formula), self.by_parts(formula))

    def by_parts(self, formula):
        """The oracle would go through the worlds of all the groups together."""
        if self.count_terms(formula) <= 2:
            return float(formulas.probability(formula))
        return (some if formula[0] == "|" else math.prod)(map(self.by_parts, formula[1:]))

    def test_near_misses(self):
        """One term more, less or twice, or one factor changed, must not pass for the product."""
        for seed in seeds(150, 30, 10):
            rng = random.Random(seed)
            leaves = self.leaves(rng, rng.randint(4, 8), ["0.1", "0.25", "0.5", "0.7"])
            terms = self.terms(self.formula(rng, leaves, "&"))
            factors = list(dict.fromkeys(sum(terms, [])))
            rng.shuffle(terms)
            first, *rest = terms
            terms = rng.choice([
                terms,
                rest or terms,
                rest + [rng.choice(terms)],
                terms + [rng.sample(factors, rng.randint(1, 3))],
                rest + [first[1:]],
                rest + [first[1:] + [rng.choice(factors)]],
                rest + [first[1:] + [formulas.negation(first[0])]],
            ])
            exact = sum(chance for world, chance in formulas.worlds(self.variables(factors))
                        if any(all(formulas.is_true(f, world) for f in term) for term in terms))
            with self.subTest(seed=seed):
                self.solve(rng, terms, float(exact), tuned=True)

    def variables(self, factors):
        return dict.fromkeys(formulas.occurrences(("&", *factors)))

    def test_a_grid_with_a_hole(self):
        """It differs from the product only where the two rows of the hole alone are true."""
        r, s = small(12, 22), small(12, 23)
        a, b = ([Variable(f"{stem}{n}", str(p)) for n, p in enumerate(side)]
                for stem, side in (("a", r), ("b", s)))
        terms = [list(pair) for pair in itertools.product(a, b)]
        hole = r[0] * s[0] * (1 - some(r[1:] + s[1:]))
        for seed, changed in enumerate((terms[1:], terms[1:] + [terms[1][::-1]])):
            self.solve(random.Random(seed), changed, some(r) * some(s) - hole)
