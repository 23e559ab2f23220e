"""The oracle's kinds of time: how each is written, printed, moved by a length and cut into buckets.

A time is an exact number or infinite. On a calendar it counts the seconds since 1970, in UTC if it
is zoned. A clock also has the few times and lengths that one random case draws from.
"""

import bisect
import calendar
import datetime
import math
import zoneinfo
from fractions import Fraction
from typing import NamedTuple

EPOCH = datetime.datetime(1970, 1, 1)
UNITS = {"ns": Fraction(1, 10**9), "us": Fraction(1, 10**6), "ms": Fraction(1, 1000), "s": 1,
         "m": 60, "h": 3600, "d": 86400, "w": 7 * 86400}


class Length(NamedTuple):
    """Just one of the three amounts is set."""

    text: str
    seconds: Fraction = 0  # or the unit of numeric times
    days: int = 0
    months: int = 0

    def __neg__(self):
        return Length("-" + self.text, -self.seconds, -self.days, -self.months)

    @property
    def fixed(self):
        """With days of 24 hours."""
        return self.seconds + self.days * UNITS["d"]


ZERO, HOUR, DAY = Length("0"), Length("1h", 3600), Length("1d", days=1)
WEEK, MONTH = Length("1w", days=7), Length("1mo", months=1)


def bare(*texts):
    return [Length(text, Fraction(text)) for text in texts]


def is_open(time):
    return time in (-math.inf, math.inf)


def decimal(number):
    whole, places = divmod(abs(number) * 10**18, 10**18)
    return "-" * (number < 0) + f"{whole}.{int(places):018}".rstrip("0").rstrip(".")


def seconds(text):
    """The time of a zoned timestamp."""
    return int(datetime.datetime.fromisoformat(text).timestamp())


def moment(time):
    return EPOCH + datetime.timedelta(seconds=math.floor(time))


def timestamp(time):
    return moment(time).isoformat() + decimal(time % 1)[1:]


def offset(zone, time):
    return int(datetime.datetime.fromtimestamp(math.floor(time), zoneinfo.ZoneInfo(zone))
               .utcoffset().total_seconds()) if zone else 0


def with_offset(zone, time):
    ahead = offset(zone, time)
    hours, minutes = divmod(abs(ahead) // 60, 60)
    return f"{timestamp(time + ahead)}{'-' if ahead < 0 else '+'}{hours:02}:{minutes:02}"


def add_months(time, months):
    then = moment(time)
    year, month = divmod(then.year * 12 + then.month - 1 + months, 12)
    day = min(then.day, calendar.monthrange(year, month + 1)[1])
    return time + (then.replace(year, month + 1, day) - then).days * UNITS["d"]


class Numbers:
    unit = 1  # of a bare length
    zone = shown = None

    def __init__(self, times, lengths, units=()):
        self.times, self.lengths, self.units = times, lengths, units

    def write(self, time):
        """As an input has it."""
        return self.show(time)

    def literal(self, time):
        """As a condition has it."""
        return decimal(time)

    def show(self, time):
        """As a result has it."""
        return ("" if time > 0 else "-infinity") if is_open(time) else self.spell(time)

    def spell(self, time):
        return decimal(time)

    def add(self, time, length):
        return time + length.fixed

    def end(self, start, duration):
        """Of a row whose start is written."""
        return self.add(start, duration)

    def bucket(self, time, length):
        """The bounds of the one that holds this time."""
        monday = 4 * UNITS["d"] if length.text.endswith("w") else 0
        start = time - (time - monday) % length.fixed
        return start, start + length.fixed


class TimesOfDay(Numbers):
    def literal(self, time):
        return f"'{self.write(time)}'"

    def spell(self, time):
        return f"{time // 3600:02}{timestamp(time)[len('1970-01-01T00'):]}"


class Calendar(Numbers):
    """Timestamps, which are zoned under a `zone`, and printed for the zone `shown`."""

    def __init__(self, times, lengths, zone=None, shown=None, local=False):
        super().__init__(times, lengths, list(UNITS))
        self.zone, self.shown, self.local = zone, shown, local
        if local:  # they are written without an offset, so each must be the first of its name
            self.times = sorted({self.reach(self.wall(time)) for time in times})

    def wall(self, time):
        return time + offset(self.zone, time)

    def reach(self, wall):
        """The first instant at which the clock shows this time or a later one."""
        early, late = sorted(wall - offset(self.zone, wall + hours * 3600) for hours in (-40, 40))
        for time in (early, late):
            if self.wall(time) == wall:
                return time
        skipped = range(math.floor(early), math.ceil(late) + 1)
        return skipped[bisect.bisect_left(skipped, wall, key=self.wall)]

    def write(self, time):
        if is_open(time) or not self.zone:
            return self.show(time)
        return timestamp(self.wall(time)) if self.local else with_offset(self.zone, time)

    def literal(self, time):
        return f"'{self.write(time)}'"

    def spell(self, time):
        if self.shown:
            return with_offset(self.shown, time)
        return timestamp(time) + "Z" * bool(self.zone)

    def add(self, time, length):
        if is_open(time) or not (length.days or length.months):
            return time + length.seconds
        return self.reach(add_months(self.wall(time), length.months) + length.fixed)

    def end(self, start, duration):
        if self.local:
            return self.add(start, duration)
        ahead = offset(self.zone, start)  # a written offset is the row's own clock
        return add_months(start + ahead, duration.months) + duration.fixed - ahead

    def bucket(self, time, length):
        wall = self.wall(time)
        if length.months:
            start = add_months(0, ((moment(wall).year - 1970) * 12 + moment(wall).month - 1)
                               // length.months * length.months)
        else:
            start, _ = super().bucket(wall, length)
        while self.reach(end := add_months(start, length.months) + length.fixed) <= time:
            start = end
        return self.reach(start), self.reach(end)


class Dates(Calendar):
    unit = UNITS["d"]

    def spell(self, time):
        return moment(time).date().isoformat()


# Clocks that skip or repeat an hour, half an hour, midnight and a whole day, and one that stays.
CHANGES = [
    ("Europe/Zurich", "2021-03-28T01:00Z"),
    ("Europe/Zurich", "2021-10-31T01:00Z"),
    ("America/Sao_Paulo", "2017-10-15T03:00Z"),
    ("America/Sao_Paulo", "2018-02-18T02:00Z"),
    ("America/Havana", "2020-11-01T05:00Z"),
    ("Australia/Lord_Howe", "2021-04-03T15:00Z"),
    ("Australia/Lord_Howe", "2021-10-02T15:30Z"),
    ("Pacific/Apia", "2011-12-30T10:00Z"),
    ("Asia/Kathmandu", "2024-02-29T18:15Z"),
    ("UTC", "1970-01-01T00:00Z"),
]
LENGTHS_BY_STEP = {
    Fraction(1, 4): bare("0.5", "1") + [Length("250ms", Fraction(1, 4)), Length("2s", 2)],
    1200: [Length("20m", 1200), Length("30m", 1800), HOUR, Length("PT2H", 7200), *bare("2400")],
    6 * 3600: [Length("6h", 21600), Length("24h", 86400), DAY, DAY, Length("2 days", days=2)],
    5 * 86400: [Length("5d", days=5), WEEK, MONTH, Length("3mo", months=3)],
}


def random_clock(rng, ticks):
    """A clock with about this many times."""

    def around(middle, step):
        return [middle + (tick - ticks // 2) * step for tick in range(ticks + 1)]

    kind = rng.choice(["whole"] * 2 + ["decimal", "unix", "day", "dates", "plain"] + ["zoned"] * 4)
    step, lengths = rng.choice(list(LENGTHS_BY_STEP.items()))
    if kind == "whole":
        return Numbers(around(rng.choice([0, 20, -50, 2**62]), 1), bare("1", "2", "5", "1.5"))
    if kind == "decimal":
        return Numbers(around(0, Fraction(1, 10)), bare("0.1", "0.3", "0.25", "1"))
    if kind == "unix":
        fixed = [length for length in lengths if not length.months]
        return Numbers(around(1_700_006_400, step), fixed, ["m", "d"])
    if kind == "day":
        return TimesOfDay(around(22 * 3600, 1200), LENGTHS_BY_STEP[1200], ["s", "m", "h"])
    if kind == "dates":
        middle = seconds(rng.choice(["2020-02-29T00:00Z", "1969-12-31T00:00Z"]))
        lengths = [Length("2", days=2), DAY, Length("30d", days=30), WEEK, MONTH]
        return Dates(around(middle, rng.choice([1, 2, 15]) * UNITS["d"]), lengths)
    zone, change = rng.choice(CHANGES)
    # The oracle would take long to walk through a change of the clock in steps below a second.
    times = around(seconds(change) + (rng.choice([0, 0, 1800]) if step > 1 else -86400), step)
    if kind == "plain":
        return Calendar(times, lengths)
    shown = rng.choice([None, None, zone, zone, "UTC", "America/St_Johns"])
    return Calendar(times, lengths, zone, shown, local=rng.random() < 0.4)
