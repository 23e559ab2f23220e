// node sql.mjs duckdb|clickhouse MODULES SQL: runs statements in an embedded database.
//
// MODULES is the folder where npm installed it. Each statement ends with a semicolon at the end of
// a line. Standard output gets the version. Standard error gets the seconds that the statements
// took, without the start of Node and of the database.
import { createRequire } from "node:module";

const [engine, modules, sql] = process.argv.slice(2);
const require = createRequire(`${modules}/`);

async function duckdb() {
  const { DuckDBInstance, version } = require("@duckdb/node-api");
  const db = await (await DuckDBInstance.create(":memory:")).connect();
  return { run: (statement) => db.run(statement), version: version().replace(/^v/, "") };
}

function clickhouse() {
  const session = new (require("chdb").Session)("clickhouse");
  const run = (statement) => session.query(statement, "TSV");
  return { run, version: run("SELECT version()").trim() };
}

const { run, version } = await { duckdb, clickhouse }[engine]();
const started = performance.now();
for (const statement of sql.split(/;$/m)) {
  if (statement.trim()) await run(statement);
}
console.error(((performance.now() - started) / 1000).toFixed(4));
console.log(version);
