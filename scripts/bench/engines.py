"""The embedded databases among the rivals, and how a plan from plans/ becomes their SQL.

A plan is a template. $r, $s and $t read the inputs, and $out is the result. $facts lists the
inputs' facts, and $blanks as many empty cells. The databases get every help: they are told the
types, keep facts as text, and neither quote nor sort what they write.
"""

import json
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import Template

import measure
from bench import HERE, Bench, need_packages
from measure import Cost, Rival, output_of

Columns = list[tuple[str, str]]  # names and types


@dataclass(frozen=True)
class Engine:
    name: str
    package: str
    version: str
    blank: str
    reader: Callable[[str, Columns], str]
    writer: str


def duckdb_reader(file: str, columns: Columns) -> str:
    types = ", ".join(f"{name}: '{type}'" for name, type in columns)
    return f"read_csv({file}, header = true, auto_detect = false, columns = {{{types}}})"


def clickhouse_reader(file: str, columns: Columns) -> str:
    return f"file({file}, CSVWithNames, '{', '.join(map(' '.join, columns))}')"


DUCKDB = Engine("DuckDB", "@duckdb/node-api", "1.5.6-r.1", "NULL", duckdb_reader,
                "{} (HEADER, QUOTE '', USE_TMP_FILE false)")
CLICKHOUSE = Engine("ClickHouse", "chdb", "3.4.0", "''", clickhouse_reader,
                    "file({}, CustomSeparatedWithNames)")


def literal(path: Path) -> str:
    return "'" + str(path).replace("'", "''") + "'"


def install(engine: Engine, modules: Path) -> None:
    manifest = modules / "node_modules" / engine.package / "package.json"
    if not shutil.which("npm"):
        need_packages("nodejs", "npm")
    if not manifest.exists() or json.loads(manifest.read_text())["version"] != engine.version:
        modules.mkdir(exist_ok=True)
        output_of(["npm", "install", "--prefix", modules, "--no-package-lock", "--no-audit",
                   "--no-fund", "--ignore-scripts", f"{engine.package}@{engine.version}"])


def statements(engine: Engine, plan: str, inputs: Sequence[Path], output: Path, theta: str) -> str:
    with inputs[0].open() as lines:
        facts = next(lines).split(",")[:-4]
    columns = [(name, "TEXT") for name in (*facts, "lineage")]
    columns += [("ts", "BIGINT"), ("te", "BIGINT"), ("p", "DOUBLE")]
    folder = HERE / "plans" / engine.name.lower()
    text = (folder / "prelude.sql").read_text() + (folder / f"{plan}.sql").read_text()
    return Template(text).substitute(
        {side: engine.reader(literal(path), columns) for side, path in zip("rst", inputs)},
        out=engine.writer.format(literal(output)), theta=theta, facts=", ".join(facts),
        blanks=", ".join([engine.blank] * len(facts)))


def rival(bench: Bench, engine: Engine, plan: str, inputs: Sequence[Path],
          theta: str = "") -> Rival:
    modules = bench.folder / engine.name.lower()
    install(engine, modules)
    state = bench.scratch / "database"  # what it spills, and ClickHouse's functions

    def execute(sql: str, version: Path) -> Cost:
        state.mkdir()
        cost, messages = measure.timed(["env", "-C", state, "node", HERE / "sql.mjs",
                                        engine.name.lower(), modules, sql], version)
        shutil.rmtree(state)
        return Cost(float(messages[-1]), cost.mib)

    version = bench.scratch / "version"
    execute("", version)
    return Rival(f"{engine.name} {version.read_text().strip()}",
                 lambda output: execute(statements(engine, plan, inputs, output, theta), version),
                 bench.same_rows)
