"""Puts a question to the program, and holds its rows, their order and spelling to the answer."""

import json
import re
import shlex
from xml.etree import ElementTree

import figures
from cases import tuning
from formulas import spell
from harness import CommandTest, parse_csv
from shapes import SOURCES, Input, Table, TimedCase, arguments, random_shape
from shrink import ALL_SIZES, SIZES_THAT_GUESS

SIZES = [0, 1, 2, 3] + [5, 8, 8, 12, 12, 20] * 4


class Examiner(CommandTest):
    def begin(self, seed, long_rows=False):
        self.case = TimedCase(seed)
        # A shrunken sample has no room for a long row, so it would not be typical of its input.
        roomy = not long_rows and max(map(len, self.case.keys)) < 100
        sizes = {name: least for name, least in ALL_SIZES.items()
                 if roomy or name not in SIZES_THAT_GUESS}
        self.tuning = tuning(self.case.rng, sizes)
        self.story = f"\nseed {seed}"
        self.may_lose_alternatives = False
        return self.case

    def store(self, name, content):
        self.write(name, content)
        self.story += f"\n--- {name}\n{self.read(name)[:3000]}"

    def table(self, stem, kinds, sizes=SIZES, sources=SOURCES):
        choice = self.case.rng.choice
        table = Table(self.case, stem, choice(sizes), choice(kinds), choice(sources))
        self.store(table.file, table.lines())
        self.may_lose_alternatives |= table.loses_alternatives()
        return table

    def shaped(self, table, like=None):
        """The table with random options, which are often those of `like`, and seldom drastic."""
        if like and like.table.kind == table.kind and self.case.rng.random() < 0.3:
            return Input(table, like.shape)
        for _ in range(4):
            shaped = Input(table, random_shape(self.case, table.kind))
            if 3 * len(shaped.rows) > len(table.rows):
                break
        return shaped

    def execute(self, args, stdin=None):
        options, env = self.tuning
        result = self.tpjoin(*options, *args, env=env, stdin=stdin)
        settings = "".join(f"{name}={value} " for name, value in env.items())
        self.command = f"\n{settings}tpjoin {shlex.join(options + args)}"
        err = result.err
        if self.may_lose_alternatives:
            err = re.sub(r"tpjoin: warning: .*until-next.*\n", "", err)
        self.require((result.status, err) == (0, ""), f"{result.status}: {result.err}")
        return result.out

    def require(self, truth, complaint):
        if not truth:
            self.fail(complaint + self.command + self.story)

    def ask(self, question, *inputs):
        """Returns the output, and its rows as entries."""
        return self.examine(question, arguments(self.case.rng, *inputs))

    def examine(self, question, input_args, stdin=None):
        args = question.args + question.printing.args() + input_args
        if shown := self.case.clock.shown:
            args.append(f"--output-tz={shown}")
        text = self.execute(args, stdin)
        head, *rows = parse_csv(text)
        self.require(head == question.header(), f"{head} should be {question.header()}")
        entries = list(self.paired(question, rows))
        if self.case.rng.random() < 0.08:
            self.check_shards(args, stdin, head, rows)
        if self.case.rng.random() < 0.05:
            self.check_formats(args, stdin, head, rows)
        return text, entries

    def spellings(self, question, entry):
        """For each cell, those that are right."""
        printing, show = question.printing, self.case.clock.show
        cells = [{cell} for cell in entry.cells]
        cells += [figures.of_figure(figure, printing.precision) for figure in entry.figures]
        for name in question.rest:
            if name == "p":
                cells.append(figures.of_chance(entry.p, printing.precision))
            elif name != "lineage":
                cells.append({show(entry.te if name == "te" else entry.ts)})
            elif printing.notation != "none":
                cells.append({spell(entry.lineage, printing.notation)})
        return cells

    def paired(self, question, rows):
        """Yields the entry that each row stands for, which may be fused of several."""
        waiting, show = list(question.answer), self.case.clock.show
        for number, (before, row) in enumerate(zip([None, *rows], rows), 1):
            self.require(waiting, f"row {number}, {row}, is one too many")
            parts = [waiting.pop(0)]
            while question.fuses and waiting and show(parts[-1].te) != row[-2] and (
                (waiting[0].cells, waiting[0].ts) == (parts[-1].cells, parts[-1].te)
            ):
                parts.append(waiting.pop(0))
            for part in parts:
                entry = part._replace(ts=parts[0].ts, te=parts[-1].te)
                right = self.spellings(question, entry)
                self.require(len(row) == len(right) and all(map(figures.fits, row, right)),
                             f"row {number} is\n{row} and should be\n{right}")
            if question.fuses and before and before[-2] == row[-3]:
                self.require(before[:-3] + before[-1:] != row[:-3] + row[-1:],
                             f"row {number}, {row}, should be one with the row before")
            yield entry
        self.require(not waiting, f"{waiting and self.spellings(question, waiting[0])} is missing")

    def check_formats(self, args, stdin, head, rows):
        tabbed = parse_csv(self.execute(["-f", "tsv", *args], stdin), "\t")
        self.require(tabbed == [head, *rows], f"{tabbed} should be {rows}")
        lines = self.execute(["-f", "jsonl", *args], stdin).splitlines()
        objects = [json.loads(line, parse_int=str, parse_float=str) for line in lines]
        right = [{name: cell or None for name, cell in zip(head, row)} for row in rows]
        self.require(objects == right, f"{objects} should be {right}")
        picture = ElementTree.fromstring(self.execute(["-f", "svg", *args], stdin))
        self.require(picture.tag.endswith("}svg"), picture.tag)

    def check_shards(self, args, stdin, head, whole):
        rng = self.case.rng
        count, gathered = rng.randint(2, 3), []
        way = ["--shard-by=row"] * ("-j" in args and rng.random() < 0.5)
        for index in range(1, count + 1):
            text = self.execute([f"--shard={index}/{count}", *way, *args], stdin)
            shard_head, *rows = parse_csv(text)
            remaining = iter(whole)
            self.require(shard_head == head and all(row in remaining for row in rows),
                         f"the shard is no part of the whole:\n{text}")
            gathered += rows
        self.require(sorted(gathered) == sorted(whole), f"the shards give {gathered} for {whole}")
