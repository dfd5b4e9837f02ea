import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.ts";
import { folderName, formerPath } from "../files.ts";
import { LIMITS } from "../limits.ts";
import { type DataTable, encodeTable, readTable } from "./arrow.ts";
import { readVersionedJson } from "./format-version.ts";
import { type Content, publishFiles } from "./owned-files.ts";
import type { StoredShapes } from "./shapes.ts";
import { requireShape } from "./shapes.ts";
import type { RunSummary } from "./summary.ts";

/** A finished run, whether just solved or read from its folder. */
export interface Run {
  summary: RunSummary;
  /** A table by its path in the run folder, such as `metrics.arrow`. See `tablePath`. */
  table(path: string): DataTable | undefined;
}

/** The paths of a run's tables are kept in its summary, so that a lost one is noticed. */
type Stored = RunSummary & { tables: string[] };

export function tablePath(caseId: string, solver: string, name: string): string {
  return `cases/${folderName(caseId)}/${folderName(solver)}/${name}.arrow`;
}

export function solverTable(run: Run, caseId: string, solver: string, name: string): DataTable | undefined {
  return run.table(tablePath(caseId, solver, name));
}

/** Tables are made when they are asked for, so that a large run's never stand in memory together. */
export type TableMakers = Map<string, () => DataTable>;

/** What the metadata of every table says of its run. */
export function provenanceOf({ id, created, suite, versions }: RunSummary): Record<string, string> {
  return {
    run: id,
    created,
    suite: suite.name,
    bulbcheck: versions.bulbcheck,
    code: versions.code,
    commit: versions.commit ?? "",
  };
}

export function runInMemory(summary: RunSummary, tables: TableMakers): Run {
  const provenance = provenanceOf(summary);
  return {
    summary,
    table(path) {
      const table = tables.get(path)?.();
      return table && { ...table, metadata: { ...table.metadata, ...provenance } };
    },
  };
}

/**
 * `documents` are the report, the sources and their like. `staged` has the files of tables that are already written.
 * summary.json goes last, and marks the folder as complete.
 */
export function writeRun(
  folder: string,
  run: Run,
  tables: string[],
  documents: Record<string, string | Uint8Array>,
  staged: ReadonlyMap<string, string> = new Map(),
): void {
  const files = new Map<string, Content>();
  for (const path of tables) files.set(path, () => encodeTable(run.table(path) as DataTable));
  for (const [path, file] of staged) files.set(path, { staged: file });
  const listed = [...files.keys()];
  for (const [path, text] of Object.entries(documents)) files.set(path, () => text);
  files.set(
    "summary.json",
    () =>
      `${JSON.stringify({ ...run.summary, tables: listed } satisfies Stored, null, run.summary.cases.length > LIMITS.cases ? 0 : 2)}\n`,
  );
  publishFiles(folder, files, true);
}

/** Opens a run folder. Tables are read when they are asked for. */
export function openRun(folder: string, shapes: StoredShapes): Run {
  const path = join(folder, "summary.json");
  if (!existsSync(path)) throw new InputError(`${folder} is not a run folder: it has no summary.json.`);
  const stored = readVersionedJson<Stored>(path, "bulbcheck-run");
  requireShape(path, "run", shapes, stored, "Run again.");
  const { tables, ...summary } = stored;
  return {
    summary,
    table(wanted) {
      const name = [wanted, formerPath(wanted)].find((spelling) => tables.includes(spelling));
      if (name === undefined) return undefined;
      const table = readTable(join(folder, name));
      if (table.metadata.run === summary.id) return table;
      throw new InputError(
        `${join(folder, name)} is from another run than summary.json: writing was interrupted. Run again.`,
      );
    },
  };
}
