"""Holds the binary to what each release printed and stored; see tests/compat/README.md."""

import gzip
import itertools
import math
import os
import re
import shutil
import subprocess
import unittest
from collections import Counter
from unittest import mock

from harness import ROOT, CommandTest, parse_csv
from releases import (COMPAT, LONG_OPTION, MANIFEST, ReleaseTest, checksum, manifest,
                      other_spellings, recorded_files, releases)

VARIABLE = re.compile(r"((?:'[^']*')+|[A-Za-z0-9_:.]+)(\[[^]]*\])?")
SMALLEST_P = 1e-300


class Transcripts(ReleaseTest):
    def check(self, path):
        self.enter(path.parents[1])
        self.replay(path)


def respell(command, spellings):
    """Puts other spellings in the place of long options."""

    def replace(option):
        spelling = spellings.get(option[1]) or option[1]
        joint = "=" if spelling.startswith("--") else " "
        return spelling if option[2] is None else spelling + joint + option[2]

    return LONG_OPTION.sub(replace, command)


class Spellings(ReleaseTest):
    """Every long option of these commands has an effect, which tests/compat/record made sure of.
    So one run can try a spelling of each, and none can hide that another has lost its meaning."""

    def check(self, path):
        release = path.parent
        self.enter(release)
        untried = other_spellings(release)
        for transcript in sorted(release.glob("transcripts/options*.txt")):
            for block in self.commands(transcript):
                in_full = self.replay_command(block)
                names = [option[1] for option in LONG_OPTION.finditer(block.title)]
                for spellings in itertools.zip_longest(*(untried.pop(name, []) for name in names)):
                    command = respell(block.title, dict(zip(names, spellings)))
                    with self.subTest(command):
                        self.assertEqual(self.shell(command), in_full)
        self.assertEqual(list(untried), [], "no command has these options")


def read_result(path):
    """The header and the rows of a stored result, read without the program."""
    data = path.read_bytes()
    text = (gzip.decompress(data) if path.suffix == ".gz" else data).decode()
    header, *rows = parse_csv(text, "\t" if ".tsv" in path.suffixes else ",")
    return header, rows


def style_of(lineages):
    if any(variable[2] for lineage in lineages for variable in VARIABLE.finditer(lineage)):
        return "weighted"
    operators = VARIABLE.sub("", "".join(lineages))
    return "ascii" if operators.isascii() else "unicode"


def conjunct(lineage):
    """A lineage of any style, as the ascii style spells it beside an AND."""
    parts = VARIABLE.split(lineage)
    operators = [text.translate(str.maketrans("∧∨¬", "&|!")) for text in parts[::3]]
    spelled = "".join(text + name for text, name in zip(operators, parts[1::3] + [""]))
    depth = 0
    for sign in "".join(operators):
        depth += (sign == "(") - (sign == ")")
        if sign == "|" and depth == 0:
            return f"({spelled})"
    return spelled


class StoredResults(CommandTest):
    def check(self, path):
        header, rows = read_result(path)
        options = []
        if header[-1] != "p":  # a list of windows
            header, rows = header + ["p"], [row + ["1"] for row in rows]
        if "lineage" not in header:
            options.append("--r-name=old")
            if "Lineage" in header:  # a fact, which only its owner can know
                options.append("--r-id=none")
            header.insert(-3, "lineage")
            for number, row in enumerate(rows, 1):
                row.insert(-3, f"old{number}")
        rows = [row for row in rows if float(row[-1]) > 0]  # as in every input

        # With nothing taken away, all must come back.
        nothing = self.write("nothing.csv", "ts,te\n")
        style = style_of([row[-4] for row in rows])
        self.assert_gives([*options, "-j", "anti", f"--lineage={style}", path, nothing],
                          header, rows)

        coin = self.write("coin.csv", "side,ts,te,p\nheads,-infinity,,0.5\n")
        joined = [[*facts, "heads", f"{conjunct(lineage)} & coin1", ts, te,
                   max(float(p) / 2, SMALLEST_P)] for *facts, lineage, ts, te, p in rows]
        self.assert_gives([*options, "-j", "inner", path, coin],
                          [*header[:-4], "side", *header[-4:]], joined)

    def assert_gives(self, args, header, rows):
        """The rows may come in any order, and p may be off by what the manual allows."""
        result = self.tpjoin("-e", "true", "-f", "csv", "--precision=17", *args)
        self.assertEqual(result.status, 0, result.err)
        printed_header, *printed = parse_csv(result.out)
        self.assertEqual(printed_header, header)
        got, wanted = (sorted((row[:-1], float(row[-1])) for row in side)
                       for side in (printed, rows))
        self.assertEqual([cells for cells, _ in got], [cells for cells, _ in wanted])
        for (cells, p), (_, wanted_p) in zip(got, wanted):
            self.assertTrue(math.isclose(p, wanted_p, rel_tol=1e-9), (cells, p, wanted_p))


def add_tests(tests, pattern):
    for release in releases():
        for path in sorted(release.glob(pattern)):
            def test(self, path=path):
                self.check(path)

            name = str(path.relative_to(COMPAT))
            setattr(tests, "test_" + re.sub(r"\W", "_", name), test)


add_tests(Transcripts, "transcripts/*.txt")
add_tests(Spellings, "options.list")
add_tests(StoredResults, "results/*")


def manifest_faults(compat):
    lines, files = manifest(compat), recorded_files(compat)
    listed = Counter(name for _, name in lines)
    return ([f"{name} is listed twice" for name in listed if listed[name] > 1]
            + [f"{name} is not listed" for name in files if name not in listed]
            + [f"{name} is gone" for name in listed if name not in files]
            + [f"{name} has changed" for digest, name in lines
               if name in files and checksum(compat / name) != digest])


def git(folder, *args):
    """A hook that runs the tests names its own repository in the environment, which must go."""
    env = {name: value for name, value in os.environ.items()
           if name not in ("GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE")}
    return subprocess.run(["git", "-C", folder, *args], env=env, check=True,
                          stdout=subprocess.PIPE, encoding="utf-8").stdout


def history_faults(compat):
    """What any commit, or the working tree, did to the recordings other than add to them."""
    faults = []
    for changes in (["log", "--full-history", "-m", "--format="], ["diff", "HEAD"]):
        changes += ["--no-renames", "--relative", "--no-color", "--no-ext-diff"]
        names = git(compat, *changes, "--name-only", "-z", "--diff-filter=a", "--", "[0-9]*/*")
        faults += [f"{name} was edited or deleted" for name in names.split("\0") if name]
        patch = git(compat, *changes, "--patch", "--text", "--", MANIFEST)
        faults += [f"the manifest lost its line for {name}"
                   for name in re.findall(r"(?m)^-[0-9a-f]+  (.*)", patch)]
    return sorted(set(faults))


needs_git = unittest.skipUnless(shutil.which("git"), "git is not installed")


class NeverEdited(unittest.TestCase):
    def test_files_match_the_manifest(self):
        self.assertNotEqual(manifest(), [])
        self.assertEqual(manifest_faults(COMPAT), [])

    @needs_git
    @unittest.skipUnless((ROOT / ".git").exists(), "this copy has no history")
    def test_history_only_adds(self):
        self.assertEqual(history_faults(COMPAT), [])


@needs_git
class EditsAreNoticed(CommandTest):
    """The checks above, on a repository with two recorded files."""

    def setUp(self):
        super().setUp()
        self.enterContext(mock.patch.dict(os.environ, GIT_CONFIG_GLOBAL=os.devnull,
                                          GIT_CONFIG_NOSYSTEM="1"))
        self.compat = self.dir / "compat"
        git(self.dir, "init", "--initial-branch=main")
        self.write("compat/1.0/a.txt", "a\n")
        self.write("compat/1.0/b.txt", "b\n")
        self.list_files()
        self.commit()

    def list_files(self):
        lines = [f"{checksum(self.compat / n)}  {n}\n" for n in recorded_files(self.compat)]
        self.write(f"compat/{MANIFEST}", "".join(lines))

    def commit(self):
        git(self.dir, "add", "--all")
        git(self.dir, "-c", "user.name=Test", "-c", "user.email=test@example.org",
            "commit", "--message=Change")

    def assert_history_shows(self, faults):
        """With a manifest that was made to fit, before a commit and after it."""
        self.list_files()
        self.assertEqual(manifest_faults(self.compat), [])
        self.assertEqual(history_faults(self.compat), faults)
        self.commit()
        self.assertEqual(history_faults(self.compat), faults)

    def test_addition(self):
        self.write("compat/1.0/c.txt", "c\n")
        self.assertEqual(manifest_faults(self.compat), ["1.0/c.txt is not listed"])
        self.assert_history_shows([])

    def test_edit(self):
        self.write("compat/1.0/a.txt", "a\r\n")
        self.assertEqual(manifest_faults(self.compat), ["1.0/a.txt has changed"])
        self.assert_history_shows(["1.0/a.txt was edited or deleted",
                                   "the manifest lost its line for 1.0/a.txt"])

    def test_renaming(self):
        (self.compat / "1.0/b.txt").rename(self.compat / "1.0/c.txt")
        self.assertEqual(manifest_faults(self.compat),
                         ["1.0/c.txt is not listed", "1.0/b.txt is gone"])
        self.assert_history_shows(["1.0/b.txt was edited or deleted",
                                   "the manifest lost its line for 1.0/b.txt"])

    def test_second_line_for_a_file(self):
        self.write(f"compat/{MANIFEST}", self.read(f"compat/{MANIFEST}") * 2)
        self.assertIn("1.0/a.txt is listed twice", manifest_faults(self.compat))
