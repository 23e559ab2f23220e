"""The oracle's Boolean formulas: building, spelling, reading, truth and probability.

A formula is a Variable, or a tuple of an operator ("!", "&" or "|") and its operands. Variables
that have one name and different tags are alternatives: at most one of them is true.
"""

import itertools
import math
import re
from collections import Counter, defaultdict
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

BINDING = {"|": 1, "&": 2, "!": 3}
UNICODE = {"|": "∨", "&": "∧", "!": "¬"}
NAME = r"(?:[\w:.]+|'(?:[^']|'')*')"


class Variable(NamedTuple):
    name: str
    weight: str  # its probability, as a decimal
    tag: str = ""  # what follows the #

    def group(self):
        """What it has in common with its alternatives, and with no other variable."""
        return self.name, bool(self.tag)


def alternative(stem, cells, number, weight):
    """The variable of a row under --exclusive."""
    escaped = (cell.replace("\\", "\\\\").replace(":", "\\:") for cell in cells)
    return Variable(":".join([stem, *escaped]), weight, str(number))


def combine(operator, operands):
    """Nested uses of one operator are flattened, since their brackets would be needless."""
    flat = []
    for operand in operands:
        nested = not isinstance(operand, Variable) and operand[0] == operator
        flat += operand[1:] if nested else [operand]
    return flat[0] if len(flat) == 1 else (operator, *flat)


def both(first, second):
    return combine("&", [first, second])


def any_of(operands):
    """The disjunction of the operands, each once."""
    return combine("|", dict.fromkeys(operands))


def negation(formula):
    return ("!", formula)


def quoted(name):
    return name if re.fullmatch(r"[A-Za-z0-9_:.]+", name) else "'" + name.replace("'", "''") + "'"


def spell(formula, notation="ascii", context=0):
    if isinstance(formula, Variable):
        name = quoted(formula.name) + ("#" + quoted(formula.tag) if formula.tag else "")
        return f"{name}[{formula.weight}]" if notation == "weighted" else name
    operator, *operands = formula
    sign = UNICODE[operator] if notation == "unicode" else operator
    parts = [spell(operand, notation, BINDING[operator]) for operand in operands]
    text = sign + parts[0] if operator == "!" else f" {sign} ".join(parts)
    return f"({text})" if BINDING[operator] < context else text


def parse(text, variables):
    """Reads ascii or weighted lineage over `variables`, by their spelling, checking any weights."""
    tokens = re.findall(rf"{NAME}(?:#{NAME})?(?:\[[^]]*\])?|\S", text)[::-1]

    def chain(operator, operand):
        operands = [operand()]
        while tokens and tokens[-1] == operator:
            tokens.pop()
            operands.append(operand())
        return combine(operator, operands)

    def disjunction():
        return chain("|", lambda: chain("&", factor))

    def factor():
        token = tokens.pop()
        if token == "!":
            return negation(factor())
        if token == "(":
            inner = disjunction()
            assert tokens.pop() == ")", text
            return inner
        name, weight = re.fullmatch(r"(?s)(.*?)(?:\[([^]']*)\])?", token).groups("")
        assert weight in ("", variables[name].weight), text
        return variables[name]

    formula = disjunction()
    assert not tokens, text
    return formula


def occurrences(formula):
    if isinstance(formula, Variable):
        return [formula]
    return [variable for operand in formula[1:] for variable in occurrences(operand)]


def outcomes(group):
    """Which one of a group is true, if any, with the chance of that."""
    found = [({variable}, Fraction(variable.weight)) for variable in group]
    total = sum(share for _, share in found)
    assert total <= Fraction("1.001"), group
    if group[0].tag and total >= 1 - Fraction("1e-12"):
        return [(true, share / total) for true, share in found]
    return found + [(set(), 1 - total)]


def worlds(variables):
    """Every possible world over the variables: the set of the true ones, and its probability."""
    groups = defaultdict(list)
    for variable in variables:
        groups[variable.group()].append(variable)
    for choice in itertools.product(*map(outcomes, groups.values())):
        chance = math.prod((share for _, share in choice), start=Fraction(1))
        if chance:
            yield set().union(*(true for true, _ in choice)), chance


def is_true(formula, world):
    if isinstance(formula, Variable):
        return formula in world
    values = (is_true(operand, world) for operand in formula[1:])
    return all(values) if formula[0] == "&" else any(values) == (formula[0] == "|")


def worlds_of_repeats(formulas):
    """The worlds over the groups that repeat, each as their values and its probability. Within
    one the others occur once each, so they multiply. That keeps hundreds of them within reach."""
    found = [variable for formula in formulas for variable in occurrences(formula)]
    counts = Counter(variable.group() for variable in found)
    repeated = [variable for variable in dict.fromkeys(found) if counts[variable.group()] > 1]
    for world, chance in worlds(repeated):
        yield {variable: int(variable in world) for variable in repeated}, chance


def given(formula, known):
    if isinstance(formula, Variable):
        return known[formula] if formula in known else Fraction(formula.weight)
    values = [given(operand, known) for operand in formula[1:]]
    if formula[0] == "&":
        return math.prod(values)
    none = math.prod(1 - value for value in values)
    return none if formula[0] == "!" else 1 - none


@lru_cache(maxsize=4096)
def probability(formula):
    return sum(chance * given(formula, known) for known, chance in worlds_of_repeats([formula]))


def at_least(count, formulas):
    """The probability that `count` or more of the formulas are true."""
    total = 0
    for known, chance in worlds_of_repeats(formulas):
        fewer = [1] + [0] * (count - 1)  # the chances that exactly 0, 1, ... are true
        for p in (given(formula, known) for formula in formulas):
            fewer = [same * (1 - p) + below * p for same, below in zip(fewer, [0] + fewer)]
        total += chance * (1 - sum(fewer))
    return total
