"""The examples in the manual, the README and the cookbook print what they say.

A transcript is a literal display of the manual that starts with "$ ", or a ```console block of a
README. Each "$ " line, with its backslash continuations, is a command, and the lines up to the
next are what a terminal would show. A document's commands run in order in one shell.
"""

import os
import re
import shutil

from harness import DATASETS, ROOT, TPJOIN, CommandTest

END = "\x1e"  # stands on both sides of each command's exit status
EXAMPLE = re.compile(r"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)")
ERROR = re.compile(r"(?m)^tpjoin: (?!warning: )")


def manual_transcripts():
    source = (ROOT / "man" / "tpjoin.1").read_text(encoding="utf-8")
    displays = re.findall(r"(?ms)^\.Bd -literal[^\n]*\n(\$ .*?)^\.Ed$", source)
    # Any other escape would be shown as something else than the shell is given here.
    return [re.sub(r"\\(.)", lambda m: {"e": "\\", "&": ""}[m[1]], text) for text in displays]


def readme_transcripts(folder):
    source = (folder / "README.md").read_text(encoding="utf-8")
    blocks = re.findall(r"(?ms)^( *)```console *\n(.*?)^ *```", source)
    return [re.sub(f"(?m)^{indent}", "", text) for indent, text in blocks]


class Examples(CommandTest):
    def replay(self, transcripts, folder):
        self.assertTrue(transcripts, "found no examples")
        examples = []
        for transcript in transcripts:
            self.assertTrue(transcript.startswith("$ "), f"no command starts {transcript!r}")
            examples += EXAMPLE.findall(transcript)

        shutil.copytree(DATASETS, self.dir / "datasets")
        (self.dir / "scripts").mkdir()
        (self.dir / "scripts" / "run").symlink_to(TPJOIN)
        (self.tmp / "tpjoin").symlink_to(TPJOIN)
        script = f"exec 2>&1; cd {folder} || exit\n" + "".join(
            f"{command}\nprintf '{END}%d{END}' $?\n" for command, _ in examples
        )
        env = {"PATH": f"{self.tmp}:{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
        pieces = self.tpjoin("-c", script, program="sh", env=env).out.split(END)

        for (command, expected), printed, status in zip(examples, pieces[::2], pieces[1::2]):
            with self.subTest(command):
                self.assertEqual(printed, expected)
                self.assertEqual(status != "0", bool(ERROR.search(expected)), f"status {status}")
        self.assertEqual(len(pieces), 2 * len(examples) + 1, f"the shell ended: {pieces[-1]}")

    def test_manual(self):
        self.replay(manual_transcripts(), "datasets")

    def test_readme(self):
        self.replay(readme_transcripts(ROOT), ".")

    def test_cookbook(self):
        """Its commands also draw its pictures, which must be current."""
        cookbook = DATASETS / "cookbook"
        self.replay(readme_transcripts(cookbook), "datasets/cookbook && rm *.svg")
        shown = re.findall(r"!\[.*?\]\((.*?)\)", (cookbook / "README.md").read_text("utf-8"))
        self.assertCountEqual(shown, [path.name for path in cookbook.glob("*.svg")])
        for name in shown:
            self.assertEqual(self.read(f"datasets/cookbook/{name}"),
                             (cookbook / name).read_text("utf-8"))

    def test_the_picture_in_the_readme_is_current(self):
        drawn = self.tpjoin("-k", "Loc", "-f", "svg", DATASETS / "a.csv", DATASETS / "b.csv").out
        self.assertEqual(drawn, (DATASETS / "examples" / "timeline.svg").read_text("utf-8"))
