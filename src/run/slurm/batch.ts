import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { shellQuote } from "../../format.ts";
import type { Failure } from "../../numerics/failure.ts";
import { packagePath } from "../../package-root.ts";
import { writeAtomically } from "../../store/files.ts";
import type { Cache } from "../cache.ts";
import type { Job } from "../job.ts";
import { codeHash } from "../versions.ts";

export interface BatchRecord {
  code: string;
  jobs: Job[];
}

const NAME = /^bulbcheck-[0-9a-f]{12}$/;

function readIfThere(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

/** One job array's folder in the cache. Its name is the array's job name, by which Slurm is asked about it. */
export class Batch {
  readonly name: string;

  constructor(readonly folder: string) {
    this.name = basename(folder);
  }

  static create(cache: Cache, jobs: Job[]): Batch {
    const batch = new Batch(join(cache.folder, "slurm", `bulbcheck-${randomBytes(6).toString("hex")}`));
    const command = [
      process.execPath,
      packagePath("dist", "run", "slurm", "task.js"),
      cache.folder,
      batch.folder,
    ]
      .map(shellQuote)
      .join(" ");
    writeAtomically(batch.script, `#!/bin/sh\nexec ${command} "$SLURM_ARRAY_TASK_ID"\n`);
    writeAtomically(
      join(batch.folder, "jobs.json"),
      JSON.stringify({ code: codeHash(), jobs } satisfies BatchRecord),
    );
    return batch;
  }

  static all(cache: Cache): Batch[] {
    const folder = join(cache.folder, "slurm");
    return (existsSync(folder) ? readdirSync(folder) : [])
      .filter((name) => NAME.test(name))
      .map((name) => new Batch(join(folder, name)));
  }

  get script(): string {
    return join(this.folder, "task.sh");
  }

  /** For sbatch, in which % is special, and a backslash turns all patterns off. */
  get logPattern(): string {
    return this.folder.includes("\\") ? "/dev/null" : join(this.folder.replaceAll("%", "%%"), "%a.log");
  }

  record(): BatchRecord | undefined {
    try {
      return JSON.parse(readIfThere(join(this.folder, "jobs.json")) ?? "");
    } catch {
      return undefined;
    }
  }

  logFile(index: number): string {
    return join(this.folder, `${index}.log`);
  }

  log(index: number): string {
    return readIfThere(this.logFile(index)) ?? "";
  }

  failure(index: number): Failure | undefined {
    return JSON.parse(readIfThere(join(this.folder, `${index}.failure.json`)) ?? "null") ?? undefined;
  }

  setFailure(index: number, failure: Failure): void {
    writeAtomically(join(this.folder, `${index}.failure.json`), JSON.stringify(failure));
  }

  /** `submitted`, `<index>.done`, or `<index>.reported` once a task's end has been told to the user. */
  has(mark: string): boolean {
    return existsSync(join(this.folder, mark));
  }

  mark(mark: string): void {
    writeAtomically(join(this.folder, mark), "", false);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
