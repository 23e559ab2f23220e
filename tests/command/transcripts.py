"""Transcripts of commands with their exact output, as in tests/golden and tests/compat.

    # a comment
    = NAME       the lines that follow are stored as this file
    $ COMMAND    run by sh; the lines that follow are its standard output,
    ! TEXT       then the lines of its standard error, where a transcript records them,
    ? STATUS     then its exit status, unless that is 0
"""

import os
import re
from typing import NamedTuple

from harness import TPJOIN, CommandTest


class Block(NamedTuple):
    sign: str  # "#", "=" or "$"
    title: str  # the rest of its first line
    body: str
    gap: str  # the blank lines after it


def blocks(path):
    for text in re.split(r"(?m)^(?=[#=$] )", path.read_bytes().decode())[1:]:
        lines = text.rstrip("\n") + "\n"
        first, _, body = lines.partition("\n")
        yield Block(first[0], first[2:], body, text[len(lines):])


class TranscriptTest(CommandTest):
    records_errors = True

    def setUp(self):
        super().setUp()
        (self.tmp / "tpjoin").symlink_to(TPJOIN)

    def shell(self, command):
        """Runs a line of sh, in which `tpjoin` is the binary under test."""
        env = {"PATH": f"{self.tmp}:{os.environ['PATH']}"}
        return self.tpjoin("-c", command, program="sh", env=env)

    def transcribe(self, result):
        lines = result.err.splitlines() if self.records_errors else []
        errors = "".join(f"! {line}".rstrip() + "\n" for line in lines)
        return result.out + errors + (f"? {result.status}\n" if result.status else "")

    def commands(self, path):
        """The commands of a transcript. Each comes once the files above it are stored."""
        for block in blocks(path):
            if block.sign == "=":
                self.write(block.title, block.body)
            elif block.sign == "$":
                yield block

    def replay_command(self, block):
        result = self.shell(block.title)
        self.assertEqual(self.transcribe(result), block.body, result.err)
        return result

    def replay(self, path):
        for block in self.commands(path):
            with self.subTest(block.title):
                self.replay_command(block)
