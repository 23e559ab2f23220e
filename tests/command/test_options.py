"""--help, both completions and the manual agree with the table of options in src/cli/options.c.

Each of them is read into a dictionary from an option's spelling to an Option, and compared whole,
so one option too many fails like one too few.
"""

import os
import re
import shutil
import string
import unittest
from collections import Counter
from typing import NamedTuple

from harness import ROOT, SANITIZED, TPJOIN, CommandTest

COMPLETION = ROOT / "scripts" / "completion"
SIDES = ("--r-", "--s-")
ENTRY = re.compile(r"""\[OPTION_\w+\] = \{"([a-z-]+)",\s+(?:'(.)'|0),\s+"([^"]*)",\s+GROUP_(\w+)""")
LATER_ENTRY = re.compile(r"""\[OPTION_\w+\] = \{"([a-z-]+)",[^{}]*",\s+(\d+)\}""")
HELP_LINE = re.compile(r"  (?:-(\w),|   ) --([a-z-]+)(\S*)  +(\S.*)")

# Their completions suggest some values, but the program takes others too.
OPEN_ENDED = {"windows", "prob", "id", "delimiter", "encoding", "tz", "output-tz", "total"}


class Option(NamedTuple):
    letter: str  # or ""
    need: str  # of a value: "required", "optional" or "none"
    choices: list  # sorted; empty unless the value is one of a list


def need_of(value):
    """`value` is what follows an option's name, such as "=FILE" or "[=STEP]"."""
    return {"=": "required", "[": "optional", "": "none"}[value[:1]]


def listed(text):
    """The words of "a, b or c"."""
    return sorted(re.split(", | or ", text))


def base_name(spelling):
    return re.sub("^--([rs]-)?", "", spelling)


def add(options, name, option, sided):
    """Only the common form of an input option has a letter."""
    assert "--" + name not in options, f"--{name} is there twice"
    options["--" + name] = option
    if sided:
        options.update({side + name: option._replace(letter="") for side in SIDES})


def manual_items():
    """Each option of the section OPTIONS, as its subsection, letter, name, value and text."""
    source = (ROOT / "man" / "tpjoin.1").read_text(encoding="utf-8")
    section = re.search(r"(?ms)^\.Sh OPTIONS$(.*?)^\.Sh ", source)[1]
    for title, items in re.findall(r"(?ms)^\.Ss (.*?)$(.*?)(?=^\.Ss |\Z)", section):
        for head, text in re.findall(r"(?ms)^\.It (Fl .*?)$(.*?)(?=^\.It |^\.El)", items):
            heads = re.findall(r"(?:Fl (\w) , )?Fl -([a-z-]+)(?: Ns (Op )?(=))?", head)
            for letter, name, optional, sign in heads:
                yield title, letter, name, "[" if optional else sign, head + text


def manual_keywords(text):
    """The words that the manual marks with Cm."""
    lists = re.findall(r"\bCm ([a-z-]+(?: , [a-z-]+)*)", text)
    return sorted({word for words in lists for word in words.split(" , ")})


@unittest.skipIf(SANITIZED, "the table is the same in every variant")
class Table(CommandTest):
    maxDiff = None

    def setUp(self):
        super().setUp()
        source = (ROOT / "src" / "cli" / "options.c").read_text(encoding="utf-8")
        entries = ENTRY.findall(source)
        self.assertEqual(len(entries), source.count("[OPTION_"), "an entry has another form")
        self.generations = {name: int(number) for name, number in LATER_ENTRY.findall(source)}
        self.table, self.choices = {}, {}
        for name, letter, value, group in entries:
            # The lists of choices are with the code that acts on them, so ask the program.
            refusal = re.search("not a choice here; use (.*)", self.tpjoin(f"--{name}=?").err)
            self.choices[name] = listed(refusal[1]) if refusal else []
            option = Option(letter, need_of(value), self.choices[name])
            add(self.table, name, option, sided=group == "INPUT")
        self.assertIn("anti", self.choices["join"])

    def assert_agrees(self, options):
        differing = {spelling: {"table": self.table.get(spelling), "here": options.get(spelling)}
                     for spelling in {*self.table, *options}
                     if self.table.get(spelling) != options.get(spelling)}
        self.assertEqual(differing, {})

    def parsed_need(self, spelling):
        """What the parser makes of an option, or None if it does not know it."""
        alone = self.tpjoin(spelling).err
        if "unknown option" in alone:
            return None
        if "needs a value" in alone:
            return "required"
        return "none" if "takes no value" in self.tpjoin(spelling + "=x").err else "optional"

    def test_parser(self):
        spellings = [prefix + name for name in self.choices for prefix in ("--", *SIDES)]
        self.assertEqual({spelling: need for spelling in spellings
                          if (need := self.parsed_need(spelling))},
                         {spelling: option.need for spelling, option in self.table.items()})
        self.assertEqual([letter for letter in sorted(string.ascii_letters)
                          if "unknown option" not in self.tpjoin("-" + letter).err],
                         sorted(option.letter for option in self.table.values() if option.letter))

    def test_help(self):
        text = self.ok("--help")
        self.assertEqual([line for line in text.splitlines() if len(line) > 79], [])
        options = {}
        for paragraph in text.partition("\n\nExamples:")[0].split("\n\n")[1:]:
            title, *lines = paragraph.split("\n")
            for line in lines:
                self.assertRegex(line, HELP_LINE, "an option lacks its explanation")
                letter, name, value, words = HELP_LINE.fullmatch(line).groups("")
                self.assertNotRegex(words, r"--\w|\(null\)")
                choices = []
                if self.choices.get(name) and "|" in value:
                    choices = sorted(value.strip("[=]").split("|"))
                elif self.choices.get(name):
                    choices = listed(re.sub(r" \(.*?\)", "", words).rpartition(": ")[2])
                add(options, name, Option(letter, need_of(value), choices),
                    sided=title.startswith("Input"))
        self.assert_agrees(options)

    def test_examples_in_help(self):
        self.write_example()
        (self.dir / "tpjoin").symlink_to(TPJOIN)
        text = self.ok("--help").partition("\nExamples:")[2]
        script = "\n".join(re.findall(r"(?m)^  tpjoin .*", text))
        results = self.ok("-eo", "pipefail", "-c", script, program="bash",
                          env={"PATH": f"{self.dir}:{os.environ['PATH']}"})
        self.assertEqual(results.count(",lineage,ts,te,p\n"), 3)

    def test_manual(self):
        options = {}
        for title, letter, name, value, text in manual_items():
            choices = manual_keywords(text) if self.choices.get(name) else []
            add(options, name, Option(letter, need_of(value), choices),
                sided=title.startswith("Input"))
        self.assert_agrees(options)

    def test_manual_mentions_no_other_option(self):
        source = (ROOT / "man" / "tpjoin.1").read_text(encoding="utf-8")
        mentions = re.findall(r"(?:\bFl -|(?<![\w-])--)([a-z][a-z-]*)",
                              source.partition("\n.Sh EXAMPLES")[0])
        abbreviated = {"--dur"}  # its example of a prefix
        self.assertEqual({"--" + name for name in mentions} - set(self.table), abbreviated)

    def bash_offers(self, lines):
        """What bash would offer for the last word of each line, which is a list of words."""
        script = """. "$0"
            compopt() { COMPREPLY=("(${*: -1})" "${COMPREPLY[@]}"); }
            for line; do
                IFS=: read -ra COMP_WORDS <<<"tpjoin:$line:"
                COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                _tpjoin
                echo "${COMPREPLY[*]}"
            done"""
        out = self.ok("-c", script, COMPLETION / "tpjoin.bash", *map(":".join, lines),
                      program="bash")
        return [sorted(set(line.split()) - {"(nospace)"}) for line in out.splitlines()]

    def test_bash(self):
        [words] = self.bash_offers([["--"]])
        spellings = [word.rstrip("=") for word in words]
        options = {}
        for word, spelling, values in zip(words, spellings,
                                          self.bash_offers([s, "="] for s in spellings)):
            # Bash is told neither letters nor optional values; the latter just get no "=".
            known = self.table.get(spelling, Option("", "none", []))
            need = "optional" if known.need == "optional" else "none"
            is_list = base_name(spelling) not in OPEN_ENDED and "(" not in "".join(values)
            options[spelling] = Option(known.letter, "required" if word.endswith("=") else need,
                                       values if is_list else [])
        self.assert_agrees(options)

    def test_bash_takes_a_letter_for_its_option(self):
        """After any other letter, a word that starts with a dash is an option again."""
        valued = {option.letter: spelling for spelling, option in self.table.items()
                  if option.letter and option.need == "required"}
        offers = self.bash_offers(["-" + letter, "--he"] for letter in string.ascii_letters)
        self.assertEqual({letter for letter, words in zip(string.ascii_letters, offers)
                          if words != ["--help"]}, set(valued))
        self.assertEqual(self.bash_offers(["-" + letter, ""] for letter in valued),
                         self.bash_offers([spelling, ""] for spelling in valued.values()))

    def test_bash_narrows_the_choices(self):
        self.assertEqual(self.bash_offers([["-j", "a"], ["--lineage", "=", "w"], ["--set", "u"]]),
                         [["anti"], ["weighted"], ["union"]])

    @unittest.skipUnless(shutil.which("zsh"), "zsh is not installed")
    def test_zsh(self):
        script = '_arguments() { print -rl -- "$@" }; complete() { . $1 }; complete $1'
        lines = self.ok("-fc", script, "zsh", COMPLETION / "_tpjoin", program="zsh").splitlines()
        spec = re.compile(r"(?:\(.*?\)|\*)?(-[-\w]*\w)(\+|=-|=|)\[(.+?)\](?::.*:(.*))?")
        self.assertEqual([line for line in lines if not spec.fullmatch(line)],
                         ["-s", "-S", "*:input:_files"])
        found, letters = {}, []
        for match in filter(None, map(spec.fullmatch, lines)):
            spelling, sign, _, action = match.groups("")
            need = {"": "none", "+": "required", "=": "required", "=-": "optional"}[sign]
            values = sorted(action.strip("()").split()) if action.startswith("(") else []
            found[spelling] = need, values
            if not spelling.startswith("--"):
                letters.append(spelling[1:])

        # A letter is a specification of its own, which must equal that of its option.
        options = {}
        for spelling, (need, values) in found.items():
            if spelling.startswith("--"):
                letter = self.table[spelling].letter if spelling in self.table else ""
                options[spelling] = Option(
                    letter if found.get("-" + letter) == (need, values) else "", need,
                    [] if base_name(spelling) in OPEN_ENDED else values)
        self.assert_agrees(options)
        self.assertCountEqual(letters, [o.letter for o in options.values() if o.letter])

    def meaning(self, start):
        """The option that an abbreviation stands for, or None if it is ambiguous."""
        fitting = {spelling: self.generations.get(base_name(spelling), 0)
                   for spelling in self.table if spelling.startswith(start)}
        oldest = [spelling for spelling in fitting if fitting[spelling] == min(fitting.values())]
        return start if start in fitting else oldest[0] if len(oldest) == 1 else None

    def abbreviations(self):
        """Those that fit several options, with their meanings."""
        starts = Counter(spelling[:end] for spelling in self.table
                         for end in range(len("--x"), len(spelling) + 1))
        return {start: self.meaning(start) for start, count in starts.items() if count > 1}

    def test_abbreviations_keep_their_meaning(self):
        meanings = self.abbreviations()
        self.assertEqual([meanings[start] for start in ("--dur", "--w", "--out", "--pa", "--wh")],
                         ["--duration", "--windows", "--output", "--parallel", None])
        for start, meant in meanings.items():
            if not meant:
                self.fails(start, status=2, saying="ambiguous")
                continue
            # Each is used wrongly, so that the message names the option.
            rest = [""] if self.table[meant].need == "required" else ["=?", "-e", "true", "a", "b"]
            self.assertEqual(self.tpjoin(start + rest[0], *rest[1:]),
                             self.tpjoin(meant + rest[0], *rest[1:]))

    def recipe_says(self, script, *words):
        script = f'tpjoin=$1; shift; die() {{ echo None; exit; }}; . "$0"; learn_options\n{script}'
        return self.ok("-c", script, ROOT / "scripts" / "recipes" / "arguments.sh", TPJOIN, *words,
                       program="bash").splitlines()

    def test_recipes_know_the_abbreviations(self):
        listing = 'for name in "${!generation_of[@]}"; do echo $name ${generation_of[$name]}; done'
        self.assertCountEqual(self.recipe_says(listing),
                              [f"{name} {number}" for name, number in self.generations.items()])
        meanings = self.abbreviations()
        names = self.recipe_says('for start; do (full_name "${start#--}"); done', *meanings)
        self.assertEqual(names, [str(meant).removeprefix("--") for meant in meanings.values()])

    def test_recipes(self):
        """The sharding recipes learn the options from --help."""
        script = """for name in "${!value_of[@]}"; do echo "--$name ${value_of[$name]}"; done
            for letter in "${!name_of[@]}"; do echo "--${name_of[$letter]} -$letter"; done"""
        self.assertCountEqual(
            self.recipe_says(script),
            [f"{spelling} {option.need}" for spelling, option in self.table.items()]
            + [f"{spelling} -{o.letter}" for spelling, o in self.table.items() if o.letter])
