"""What tests/compat holds of each release, for test_compat.py and tests/compat/record."""

import hashlib
import re
import shutil

from harness import ROOT
from transcripts import TranscriptTest

COMPAT = ROOT / "tests" / "compat"
MANIFEST = "SHA256SUMS"
LONG_OPTION = re.compile(r"(?<!\S)(--[a-z-]+)(?:=(\S+))?")


def releases(compat=COMPAT):
    return sorted(path for path in compat.glob("[0-9]*") if path.is_dir())


def recorded_files(compat=COMPAT):
    """The files of all releases, named as in the manifest."""
    paths = (path for release in releases(compat) for path in release.rglob("*"))
    return sorted(str(path.relative_to(compat)) for path in paths if path.is_file())


def manifest(compat=COMPAT):
    """Pairs of a checksum and a name."""
    return [line.split("  ", 1) for line in (compat / MANIFEST).read_text("utf-8").splitlines()]


def checksum(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def other_spellings(release):
    """For each long option of a release, its short form and every prefix that meant it."""
    lines = [line.split() for line in (release / "options.list").read_text().splitlines()]
    names = [name for name, *_ in lines]

    def unique_prefixes(name):
        prefixes = (name[:end] for end in range(len("--x"), len(name)))
        return [p for p in prefixes if sum(other.startswith(p) for other in names) == 1]

    return {name: letter + unique_prefixes(name) for name, *letter in lines}


class ReleaseTest(TranscriptTest):
    """Messages are not promised, so these transcripts leave out standard error."""

    records_errors = False

    def enter(self, release):
        """Fills the working folder with a release's inputs, and with its results in results/."""
        shutil.copytree(release / "inputs", self.dir, dirs_exist_ok=True)
        (self.dir / "results").mkdir()
        for path in release.glob("results/*"):
            shutil.copy(path, self.dir / "results")
