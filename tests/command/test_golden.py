"""Replays the transcripts in tests/golden, each in a folder that holds the paper's example.

transcripts.py describes their form.
"""

from harness import ROOT
from transcripts import TranscriptTest


class Golden(TranscriptTest):
    def setUp(self):
        super().setUp()
        self.write_example()


for golden in sorted((ROOT / "tests" / "golden").glob("*.txt")):
    setattr(Golden, f"test_{golden.stem}", lambda self, path=golden: self.replay(path))
