"""How a result spells probabilities, counts, sums and totals.

The program works in binary, so a value that lies next to the border between two spellings may get
either. Each function gives all that are right.
"""

import decimal
from fractions import Fraction

NOISE = Fraction(3, 10**13)


def rounded(value, digits):
    return decimal.Context(prec=digits).divide(value.numerator, value.denominator)


def spelled(number, digits):
    return f"{float(number):.{digits}g}" if abs(number) < 1 else f"{number.normalize():f}"


def of_figure(value, precision):
    spellings = set()
    for near in (value * (1 - NOISE), Fraction(value), value * (1 + NOISE)):
        digits = max(precision, len(str(int(abs(near)))))
        spellings.add(spelled(rounded(near, digits), digits))
    return spellings


def of_chance(p, precision):
    if p in (0, 1):
        return {str(p)}
    return {"0." + "9" * precision if text == "1" else text for text in of_figure(p, precision)}


def fits(text, spellings):
    """Where more digits are printed than binary has, many lie between the two furthest."""
    if text in spellings or len(spellings) < 3:
        return text in spellings
    values = [Fraction(spelling) for spelling in spellings]
    return text[-1:].isdigit() and "e" not in text and min(values) < Fraction(text) < max(values)
