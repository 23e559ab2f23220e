"""The oracle itself: its shortcuts, its clocks, and its answer to the paper's example."""

import unittest
from fractions import Fraction

import clocks
import formulas
import oracle
from cases import BY_K, Case


class Oracle(unittest.TestCase):
    def test_probability_is_the_sum_over_all_worlds(self):
        for seed in range(100):
            case = Case(seed)
            if seed % 2:
                case.share_alternatives()
            formula = case.formula(3)
            worlds = formulas.worlds(case.shared)
            total = sum(chance for world, chance in worlds if formulas.is_true(formula, world))
            self.assertEqual(formulas.probability(formula), total)

    def test_at_least_is_the_sum_over_all_worlds(self):
        for seed in range(100):
            case, count = Case(seed), 1 + seed % 4
            if seed % 3 == 0:
                case.share_alternatives()
            rows = [case.formula(1) for _ in range(seed % 5)]
            total = sum(chance for world, chance in formulas.worlds(case.shared)
                        if sum(formulas.is_true(row, world) for row in rows) >= count)
            self.assertEqual(formulas.at_least(count, rows), total)

    def test_alternatives(self):
        dog, wolf, car = (formulas.alternative("a", ["x:y", "\\"], number, weight)
                          for number, weight in enumerate(["0.5", "0.3", "0.2"], 1))
        plain = formulas.Variable(dog.name, "0.5")
        for formula, p in ((("|", dog, wolf), "0.8"), (("&", dog, wolf), "0"),
                           (("|", dog, wolf, car), "1"), (("&", dog, plain), "0.25")):
            self.assertEqual(formulas.probability(formula), Fraction(p))
        self.assertEqual(formulas.at_least(2, [dog, wolf, plain]), Fraction("0.4"))
        text = r"'a:x\:y:\\'#1[0.5] & !'a:x\:y:\\'[0.5]"
        formula = formulas.parse(text, {formulas.spell(v): v for v in (dog, plain)})
        self.assertEqual(formula, ("&", dog, ("!", plain)))
        self.assertEqual(formulas.spell(formula, "weighted"), text)

    def test_a_clock_that_changes(self):
        def utc(text):
            return clocks.seconds(text + "Z")

        zurich = clocks.Calendar([], [], zone="Europe/Zurich")
        self.assertEqual(zurich.reach(utc("2021-03-28T02:30")), utc("2021-03-28T01:00"))
        self.assertEqual(zurich.add(utc("2021-03-27T11:00"), clocks.DAY), utc("2021-03-28T10:00"))
        self.assertEqual(zurich.bucket(utc("2021-10-31T01:10"), clocks.HOUR),
                         (utc("2021-10-31T00:00"), utc("2021-10-31T02:00")))

    def test_the_papers_example(self):
        def row(name, key, ts, te, p):
            return oracle.Row({"k": key}, formulas.Variable(name, p), ts, te)

        a = [row("a1", "ZAK", 2, 8, "0.7"), row("a2", "WEN", 7, 10, "0.8")]
        b = [row("b1", "SOR", 1, 4, "0.9"), row("b2", "ZAK", 5, 8, "0.6")]
        b.append(row("b3", "ZAK", 4, 6, "0.7"))
        self.assertEqual(
            [
                (formulas.spell(lineage), ts, te, formulas.probability(lineage))
                for _, lineage, ts, te in oracle.join("left", ["k"], a, b, BY_K)
            ],
            [
                ("a2", 7, 10, Fraction("0.8")),
                ("a1", 2, 4, Fraction("0.7")),
                ("a1 & b3", 4, 6, Fraction("0.49")),
                ("a1 & !b3", 4, 5, Fraction("0.21")),
                ("a1 & b2", 5, 8, Fraction("0.42")),
                ("a1 & !(b3 | b2)", 5, 6, Fraction("0.084")),
                ("a1 & !b2", 6, 8, Fraction("0.28")),
            ],
        )
