"""Every operation gives the same bytes whatever the memory, the threads and the buffers' sizes.

An option that the program gains must join COMMANDS, or ELSEWHERE with its reason.
"""

import gzip
import itertools
import json
import random
import re
import shlex

import workloads
from cases import seeds, tuning
from harness import ROOT, CommandTest, by_variant, format_csv
from shrink import SIZES_OF_NO_EFFECT, SIZES_THAT_GUESS, setting

# a and b are base relations, c and d have lineage, bad has bad rows, log has no ends, zoned has
# Unix times, guesses has alternatives, and R and S mean a and b.
COMMANDS = [
    "--join=left --using=site R S",
    "--join=left --using=site,kind --lineage=weighted --id=sensor --name=n R S",
    "--join=inner --on='lower(r.site) = lower(s.site) AND r.value < s.value' R S",
    "--join=right --using=site --on='r.note <> s.note' --null=ok --lineage=unicode R S",
    "--join=full --using=site --precision=17 R S",
    "--join=anti --using=site R S",
    "--join=anti --using=site --keep-zero --closed a.csv a.csv",
    "--join=semi --using=site --min-p=0.2 --lineage=none R S",
    "--join=full --using=site --lineage=ascii --approx=0.01 c.csv d.csv",
    "--join=full --using=site --shard=2/3 --shard-by=row R S",
    "--join=left --using=site --rejects=rejects.csv bad.csv S",
    "--windows --using=site R S",
    "--set=union R S",
    "--set=union --lineage=weighted c.csv d.csv",
    "--set=intersect R z.csv.gz",
    "--set=except R S",
    "--set=except --shard=1/2 --shard-by=key R S",
    "--project=site R",
    "--project=note,site,kind R",
    "--project=site,sensor --id=sensor --format=tsv R",
    "--project=kind,site --precision=17 c.csv",
    "--check --id=kind bad.csv z.csv.gz c.csv",
    "--using=site --format=csv --output=out.csv.gz R S",
    "--using=site --format=jsonl R S",
    "--using=site --format=table --join=anti R S",
    "--project=site,note --format=excel R",
    "--using=site --format=svg R S",
    "--join=left --using=site --r-where='value > 2' --pad=2,-1 --during=5,900 --keep-times R S",
    "--join=full --using=site --start=ts --until-next=site,kind --where='ts > 0' log.csv log.csv",
    "--join=anti --using=site --s-always --s-where=\"kind = 'door'\" R S",
    "--join=left --using=site --r-at=ts --s-start=ts --s-until-next=site log.csv log.csv",
    "--join=left --using=site --on='overlap() >= 0.5 * (r.te - r.ts) OR s.ts < r.ts' R S",
    "--join=anti --whole --using=site --precision=17 R S",
    "--join=semi --whole --using=site --lineage=none --precision=17 --id=sensor R S",
    "--join=semi --whole --using=site --s-at=ts --shard=1/2 --shard-by=row c.csv log.csv",
    "--project=site --merge R",
    "--project=site,kind --merge=3 --lineage=none --precision=17 c.csv",
    "--project=site --merge --during=0, --count --sum=value --at-least=2 --precision=17 R",
    "--project=kind --count --sum=value --precision=17 R",
    "--project=site --at-least=3 --precision=17 --format=jsonl R",
    "--project=site --at-least=2 --precision=17 c.csv",
    "--project=site --total --during=0,20000 --count --sum=value --precision=17 R",
    "--project= --total --every=3 --during=0,20000 --precision=17 R",
    "--project=site --merge=90s --total=m --every=1m --during=2021-10-31T00:59Z,2021-10-31T02:00Z "
    "--time-format=%s --tz=Europe/Zurich --output-tz=Asia/Kolkata --shard=1/2 zoned.csv",
    "--project=kind --count --format=svg R",
    "--join=full --using=site --r-exclusive=sensor --r-where='value > 2' --lineage=weighted "
    "guesses.csv S",
    "--project=site --exclusive=site,kind --at-least=2 --count --precision=17 guesses.csv",
    "--project=site --exclusive=sensor --start=ts --until-next=site,note --lineage=none "
    "--precision=17 guesses.csv",
]
ELSEWHERE = {
    "the test varies it": "buffer-size parallel temporary-directory",
    "it reads no rows, or reports on the run": "explain help version stats progress no-key-warning",
    "test_shuffle.py varies the same": "shuffle step",
    "it says how to read one row": "end period duration half-open prob delimiter no-header "
    "encoding no-trim",
}
CLOCK_CHANGE = 1_635_641_950  # 50 seconds before Zurich's clocks go back
SIZES = {**SIZES_OF_NO_EFFECT, **SIZES_THAT_GUESS}  # the first rows here are typical
REAL_SIZES = [
    ["-S", "64K", "--parallel=1"],
    ["-S", "64K", "--parallel=3"],
    ["-S", "700K", "--parallel=2"],
    ["-S", "5M", "--parallel=8"],
    ["--parallel=4"],
]


class Invariance(CommandTest):
    def prepare(self, seed, count, longest):
        a, b = (workloads.lifelike(2 * seed + n, count, longest) for n in (0, 1))
        self.write("a.csv", a)
        self.write("b.csv", b + a[1::5])
        self.write("z.csv.gz", gzip.compress(format_csv(a).encode("utf-16"), 1))
        for n, stem in enumerate("cd"):
            self.write(f"{stem}.csv", workloads.lifelike(seed + n, count // 2, longest, True))
        self.write("bad.csv", [row[:-1] if n % 9 == 8 else row for n, row in enumerate(a)])
        self.write("guesses.csv", workloads.guesses(a))
        finite = [row for row in a[1:] if row[6] != ""]
        self.write("log.csv", [row[:6] + row[7:] for row in a[:1] + finite])
        later = [[row[0], row[5] + CLOCK_CHANGE, row[6] + CLOCK_CHANGE, row[7]] for row in finite]
        self.write("zoned.csv", [["site", "ts", "te", "p"], *later])

    def outcome(self, command, options, env=None, piped=False):
        """All that a run leaves behind. With `piped`, R comes through standard input."""
        words = shlex.split(command)
        stdin = None
        if piped and "R" in words:
            stdin = (self.dir / "a.csv").read_bytes()
            words += [] if "--name=n" in words else ["--r-name=a"]
        files = {"R": "-" if stdin else "a.csv", "S": "b.csv"}
        result = self.tpjoin(*options, *(files.get(w, w) for w in words), env=env, stdin=stdin)
        self.assertEqual(result.status, int("--check" in words), (options, env, result.err))
        written = b""
        for name, unpack in (("out.csv.gz", gzip.decompress), ("rejects.csv", bytes)):
            if name in command:
                written += unpack((self.dir / name).read_bytes())
                (self.dir / name).unlink()
        return (result.raw + written + result.err.encode()).split(b"\n")

    def compare(self, command, least_lines, settings):
        expected = self.outcome(command, ["--parallel=1"])
        self.assertGreater(len(expected), least_lines, command)
        for options, env, piped in settings:
            got = self.outcome(command, options, env, piped)
            for number, (line, right) in enumerate(zip(got + [b"EOF"], expected + [b"EOF"])):
                if line != right:
                    self.fail(f"{command} with {options} {env}: line {number + 1} is\n"
                              f"{line[:300]} and should be\n{right[:300]}")

    def compare_at_real_sizes(self, seed, count, longest):
        self.prepare(seed, count, longest)
        for number, command in enumerate(COMMANDS):
            rotated = itertools.islice(itertools.cycle(REAL_SIZES), number + 3 * seed, None)
            settings = [(next(rotated), None, n == 1) for n in range(by_variant(3, 2))]
            with self.subTest(command):
                self.compare(command, 30 if "svg" in command else count // 40, settings)

    def test_rows_longer_than_a_window_or_a_batch(self):
        """Such rows leave memory for fewer threads, so the other test goes without."""
        self.compare_at_real_sizes(1, 1_500, 140_000)

    def test_many_windows_batches_and_runs(self):
        self.compare_at_real_sizes(0, by_variant(15_000, 4_000), 9_000)
        report = self.tpjoin("-k", "site", *REAL_SIZES[0], "--stats=json", "a.csv", "b.csv").err
        self.assertGreater(json.loads(report)["merge_passes"], 1)

    def test_at_shrunken_sizes(self):
        for seed in seeds(3, 1, 1):
            rng = random.Random(seed)
            self.prepare(seed, 300, 3_000)
            for command in COMMANDS:
                settings = [(*tuning(rng, SIZES), n == 0) for n in range(3)]
                least = {"TPJOIN_SHRINK": setting(SIZES)}
                with self.subTest(command, seed=seed):
                    self.compare(command, 10, settings + [(["--parallel=3"], least, False)])

    def test_no_option_or_choice_is_left_out(self):
        source = (ROOT / "src" / "cli" / "options.c").read_text(encoding="utf-8")
        options = set(re.findall(r'\[OPTION_\w+\] = \{"([a-z-]+)"', source))
        words = {word for command in COMMANDS for word in shlex.split(command)}
        used = {word[2:].partition("=")[0] for word in words if word.startswith("--")}
        used = {re.sub("^[rs]-", "", name) for name in used}
        self.assertEqual(options - used, set(" ".join(ELSEWHERE.values()).split()))
        for option in ("join", "set", "format", "lineage", "shard-by"):
            advice = self.fails(f"--{option}=?", "a", "b", status=2, saying="; use ")
            for choice in re.split(", | or ", advice.partition("; use ")[2].strip()):
                self.assertIn(f"--{option}={choice}", words)

    def test_every_listed_size_is_heeded(self):
        source = "".join(path.read_text("utf-8") for path in (ROOT / "src").glob("*/*.[ch]")
                         if path.name != "shrink.h")
        listed = re.findall(r"X\((\w+), \d+\)", (ROOT / "src/base/shrink.h").read_text("utf-8"))
        self.assertEqual(set(listed), set(re.findall(r"SHRUNK\((\w+)\)", source)))

        args = ["-k", "Loc", "--stats=json", "--parallel=1", *self.write_example()]
        result = self.tpjoin(*args, env={"TPJOIN_SHRINK": "MAX_RUN_ROWS=1,MAX_FAN_IN=2"})
        report = json.loads(result.err)
        self.assertEqual((report["runs"], report["merge_passes"]), (5, 2))
        for wrong in ("MAX_FAN_IN=1", "MAX_FAN=2", "MAX_FAN_IN=2x", "MAX_FAN_IN"):
            self.fails(*args, env={"TPJOIN_SHRINK": wrong}, status=2, saying=wrong)
