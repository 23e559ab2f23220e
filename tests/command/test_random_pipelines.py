"""Chains of operations agree with the same query run at every instant in every possible world.

Nothing here knows about windows: a query is plain relational algebra on lists of facts.
"""

import math
import random
from collections import Counter
from typing import Callable, NamedTuple

import formulas
from cases import exclusive_variables, seeds, tuning
from harness import CommandTest, parse_csv
from oracle import JOINS, SET_OPERATIONS

TICKS = 5
WEIGHTS = ["0.1", "0.3", "0.5", "0.6", "0.75", "0.9", "1"]
COLUMNS = ("k", "v", "ts", "te")
EXCLUSIVE = [(), (), ("k",), ("k",), ("v",), ("v", "k"), ("ts",), ("k", "te"), None]


class Table(NamedTuple):
    file: str
    width: int  # of its facts; the first is the key k
    query: Callable  # (instant, world) -> the list of facts that hold
    exclusive: tuple = None  # the columns of --exclusive, if it is read with that


def inputs(*tables):
    prefixes = ["--r-", "--s-"] if len(tables) == 2 else ["--"]
    return [f"{prefix}exclusive={','.join(table.exclusive)}"
            for prefix, table in zip(prefixes, tables)
            if table.exclusive is not None] + [table.file for table in tables]


def plain_join(kind, r, s, r_width, s_width):
    def match(left, right):
        return left[0] != "" and left[0] == right[0]

    lone_r = [left for left in r if not any(match(left, right) for right in s)]
    lone_s = [right for right in s if not any(match(left, right) for left in r)]
    if kind in ("anti", "semi"):
        return lone_r if kind == "anti" else [left for left in r if left not in lone_r]
    result = [left + right[1:] for left in r for right in s if match(left, right)]
    if kind in ("left", "full"):
        result += [left + ("",) * (s_width - 1) for left in lone_r]
    if kind in ("right", "full"):
        result += [right[:1] + ("",) * (r_width - 1) + right[1:] for right in lone_s]
    return result


def plain_set(operation, r, s):
    r, s = set(r), set(s)
    return list({"union": r | s, "intersect": r & s, "except": r - s}[operation])


def random_step(rng, r, tables):
    """An operation on r and maybe another table: its arguments, width and query."""
    choice = rng.random()
    if choice < 0.2:
        width = rng.randint(1, min(r.width, 2))
        args = ["--project=" + ",".join(map(str, range(1, width + 1))), *inputs(r)]
        return args, width, lambda *at: list({fact[:width] for fact in r.query(*at)})
    is_set = choice < 0.5
    s = rng.choice([table for table in tables if not is_set or table.width == r.width])
    if rng.random() < 0.5:
        r, s = s, r
    if is_set:
        operation = rng.choice(SET_OPERATIONS)
        args = [f"--set={operation}", *inputs(r, s)]
        return args, r.width, lambda *at: plain_set(operation, r.query(*at), s.query(*at))
    kind = rng.choice(JOINS if r.width + s.width < 6 else ["anti", "semi"])
    return (
        ["-j", kind, "-k", "k", *inputs(r, s)],
        r.width if kind in ("anti", "semi") else r.width + s.width - 1,
        lambda *at: plain_join(kind, r.query(*at), s.query(*at), r.width, s.width),
    )


class Pipelines(CommandTest):
    def base_tables(self, rng, sizes, grouped=False):
        self.variables = {}
        self.story = ""
        return [self.base_table(rng, stem, size, grouped) for stem, size in zip("abc", sizes)]

    def base_table(self, rng, stem, size, grouped):
        lines, drawn = [], []
        for number in range(1, size + 1):
            weight = rng.choice(WEIGHTS)
            drawn.append((formulas.Variable(f"{stem}{number}", weight), weight))
            ts, te = sorted(rng.sample(range(TICKS + 1), 2))
            lines.append([rng.choice([*"xxxxxy", ""]), rng.choice("uuw"), ts, te])
        exclusive = rng.choice(EXCLUSIVE) if grouped else None
        if exclusive is not None:
            cells = [tuple(str(line[COLUMNS.index(name)]) for name in exclusive) for line in lines]
            drawn = exclusive_variables(rng, stem, cells)
        rows = [((k, v), own, ts, te) for (k, v, ts, te), (own, _) in zip(lines, drawn)]
        self.variables.update({formulas.spell(own): own for own, _ in drawn})
        lines = [[*line, p] for line, (_, p) in zip(lines, drawn)]
        name = self.write(f"{stem}.csv", [[*COLUMNS, "p"], *lines])
        self.story += f"\n--- {name}\n{self.read(name)}"

        def query(instant, world):
            return [fact for fact, v, ts, te in rows if ts <= instant < te and v in world]

        return Table(name, 2, query, exclusive)

    def check_worlds(self, table, text):
        rows = [
            (tuple(fact), formulas.parse(lineage, self.variables), int(ts), int(te), float(p))
            for *fact, lineage, ts, te, p in parse_csv(text)[1:]
        ]
        chances = [0] * len(rows)
        for world, chance in formulas.worlds(list(self.variables.values())):
            true = [formulas.is_true(row[1], world) for row in rows]
            chances = [total + chance if held else total for total, held in zip(chances, true)]
            for t in range(TICKS):
                got = [row[0] for row, held in zip(rows, true) if held and row[2] <= t < row[3]]
                if Counter(got) != Counter(table.query(t, world)):
                    self.fail(f"{got} is wrong at {t} in {world}{self.story}")
        for row, chance in zip(rows, chances):
            if not (chance and math.isclose(row[4], chance, rel_tol=4e-9)):
                self.fail(f"{row} should have p = {float(chance)}{self.story}")

    def run_pipeline(self, seed, notation, grouped=False):
        """Returns whether it reached its end; without weights, a step may rightly refuse."""
        rng = random.Random(seed)
        sizes = rng.choice([(2, 2, 2), (3, 3), (3, 2, 1), (5,)])
        tables = self.base_tables(rng, [size + grouped for size in sizes], grouped)
        table = tables[0]
        for step in range(rng.randint(2, 4)):
            args, width, query = random_step(rng, table, tables)
            options, env = tuning(rng)
            result = self.tpjoin(f"--lineage={notation}", *options, *args, env=env)
            table = Table(self.write(f"step{step}.csv", result.raw), width, query)
            self.story += f"--- seed {seed}: {env} {options + args}\n{result.out}{result.err}"
            if notation == "ascii" and step > 0 and result.status == 1:
                self.assertIn("--lineage=weighted", result.err, self.story)
                return False
            self.assertEqual(result.status, 0, self.story)
            self.check_worlds(table, result.out)
            tables.append(table)
        return True

    def test_weighted_lineage_is_always_exact(self):
        for seed in seeds(120, 18, 9):
            self.run_pipeline(seed, "weighted")

    def test_ascii_lineage_is_exact_or_asks_for_weights(self):
        finished = [self.run_pipeline(seed, "ascii") for seed in seeds(120, 18, 9)]
        self.assertTrue(any(finished))

    def test_weighted_alternatives_are_always_exact(self):
        for seed in seeds(60, 9, 6):
            self.run_pipeline(seed, "weighted", grouped=True)

    def test_ascii_alternatives_are_exact_or_ask_for_weights(self):
        finished = [self.run_pipeline(seed, "ascii", grouped=True) for seed in seeds(60, 9, 6)]
        self.assertTrue(any(finished))

    def step(self, rng, output, *args):
        """Runs one weighted step into a file, and returns its rows."""
        options, env = tuning(rng)
        result = self.tpjoin("--lineage=weighted", "-o", output, *options, *args, env=env)
        self.assertEqual(result.status, 0, result.err + self.story)
        return parse_csv(self.read(output))[1:]

    def test_the_parts_of_a_left_join_add_up(self):
        for seed in seeds(30, 3, 3):
            rng = random.Random(seed)
            self.base_tables(rng, (8, 8))
            left, inner, anti, semi = (
                self.step(rng, "out.csv", "-j", kind, "-k", "k", "a.csv", "b.csv")
                for kind in ("left", "inner", "anti", "semi")
            )
            padded = [row[:2] + [""] + row[2:] for row in anti]
            self.assertCountEqual(left, inner + padded, self.story)
            whole = Counter()
            for *_, lineage, ts, te, p in anti + semi:
                for instant in range(int(ts), int(te)):
                    whole[lineage.partition("[")[0], instant] += float(p)
            for (name, _), p in whole.items():
                self.assertAlmostEqual(p, float(self.variables[name].weight), 9, self.story)

    def test_except_twice_is_intersect(self):
        def snapshots(rows):
            return {
                (*fact, instant): float(p)
                for *fact, _, ts, te, p in rows
                for instant in range(int(ts), int(te))
            }

        for seed in seeds(30, 3, 3):
            rng = random.Random(seed)
            self.base_tables(rng, (8, 8))
            self.step(rng, "rest.csv", "--set=except", "a.csv", "b.csv")
            twice = snapshots(self.step(rng, "out.csv", "--set=except", "a.csv", "rest.csv"))
            common = snapshots(self.step(rng, "out.csv", "--set=intersect", "a.csv", "b.csv"))
            self.assertEqual(twice.keys(), common.keys(), self.story)
            for place, p in common.items():
                self.assertAlmostEqual(twice[place], p, 9, self.story)

    def test_projecting_twice_changes_nothing(self):
        for seed in seeds(30, 3, 3):
            rng = random.Random(seed)
            self.base_tables(rng, (10,))
            once = self.step(rng, "once.csv", "--project=k", "a.csv")
            self.assertEqual(self.step(rng, "out.csv", "--project=k", "once.csv"), once, self.story)
