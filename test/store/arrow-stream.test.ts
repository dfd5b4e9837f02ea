import { chmodSync, copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { MessageReader, RecordBatchReader, Table, tableFromIPC } from "apache-arrow";
import { expect, test } from "vitest";
import { sha256 } from "../../src/hash.ts";
import { packagePath } from "../../src/package-root.ts";
import { encodeTable } from "../../src/store/arrow.ts";
import { contentsOf, endOf } from "../../src/store/arrow-file.ts";
import { bytesOf } from "../../src/store/file-ends.ts";
import { appendHistory, readHistory } from "../../src/store/history.ts";
import { Sandbox } from "../sandbox.ts";

const rowsOf = (table) => table.toArray().map((row) => row.toJSON());

/** The rows, which the file's footer and the stream after its first eight bytes must both give. */
function rowsBothWays(bytes) {
  expect(new MessageReader(bytes.subarray(8)).readMessage().isSchema()).toBe(true);
  const stream = RecordBatchReader.from(bytes.subarray(8)).open();
  expect(stream.isStream()).toBe(true);
  const [streamed, filed] = [new Table(stream.readAll()), tableFromIPC(bytes)];
  expect(streamed.schema.metadata).toEqual(filed.schema.metadata);
  expect(rowsOf(streamed)).toEqual(rowsOf(filed));
  return rowsOf(filed);
}

const metric = { solver: "s", metric: "m", value: 1, uncertainty: null, unit: "", reference_status: "" };
const append = (path, id) =>
  appendHistory(path, { id, created: id, versions: { bulbcheck: "0", code: "c" }, suite: { name: "s" } }, [
    { id: "case", metrics: [metric] },
  ]);

function released() {
  const path = new Sandbox().path("history.arrow");
  copyFileSync(packagePath("test/fixtures/v1/history.arrow"), path);
  return path;
}

test.each([false, true])("a table is also a stream, with repetitive text %s", (repetitive) => {
  const columns = { name: ["é", "b", "é"], x: Float64Array.of(1, Number.NaN, 3) };
  expect(rowsBothWays(encodeTable({ columns, units: { x: "km" }, metadata: {}, repetitive }))).toEqual([
    { name: "é", x: 1 },
    { name: "b", x: null },
    { name: "é", x: 3 },
  ]);
});

test("a released history is a stream after every append, is seldom written anew, and keeps its permissions", async () => {
  const path = released();
  chmodSync(path, 0o666);
  const old = readHistory(path);
  const ids = Array.from({ length: 12 }, (_, n) => String(n).padEnd(300, "x"));
  let rewrites = 0;
  for (const [n, id] of ids.entries()) {
    const { ino } = statSync(path);
    await append(path, id);
    if (statSync(path).ino !== ino) rewrites++;
    const rows = rowsBothWays(readFileSync(path));
    expect(rows.slice(0, old.length)).toEqual(old);
    expect(rows.slice(old.length).map(({ run }) => run)).toEqual(ids.slice(0, n + 1));
  }
  // Once for the schema, and once as 7 kB of new text take the head past 8 kB.
  expect(rewrites).toBe(2);
  expect(statSync(path).mode & 0o777).toBe(0o666);
});

test("an append that an earlier release left unfinished is undone", async () => {
  const path = released();
  const [bytes, old] = [readFileSync(path), readHistory(path)];
  const offset = endOf(contentsOf(bytesOf(bytes)).batches.at(-1));
  const context = sha256(bytes.subarray(0, offset));
  writeFileSync(`${path}.undo`, JSON.stringify({ offset, context, tail: bytes.toString("base64", offset) }));
  writeFileSync(path, bytes.fill(0, offset));
  expect(readHistory(path)).toEqual(old);
  await append(path, "new");
  expect(rowsBothWays(readFileSync(path))).toMatchObject([...old, { run: "new" }]);
});
