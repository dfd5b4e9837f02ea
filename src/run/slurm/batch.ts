import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { unlessThrown } from "../../errors.ts";
import { writeAtomically } from "../../files.ts";
import { shellQuote } from "../../format.ts";
import { packagePath } from "../../package-root.ts";
import { SMALL_MEMORIES } from "../../startup/address-space.ts";
import type { Cache } from "../cache.ts";
import type { Failed, Job } from "../job.ts";
import { codeHash } from "../versions.ts";
import type { Request } from "./request.ts";

export interface BatchRecord {
  code: string;
  jobs: Job[];
  /** For each job, how many of its earlier tasks the cluster took away. */
  losses?: number[];
  request?: Request;
  /** The cluster's MinJobAge. */
  remembersS?: number;
  /** Who submitted it. That need not be who follows it, since a cache can be shared. */
  uid?: number;
}

/** A job on its way to the cluster. */
export interface Attempt {
  job: Job;
  losses: number;
}

export interface ArrayTask extends Attempt {
  batch: Batch;
  index: number;
}

const NAME = /^bulbcheck-[0-9a-f]{12}$/;

/** One job array's folder in the cache. Its name is the array's job name, by which Slurm is asked about it. */
export class Batch {
  readonly name: string;
  private known?: BatchRecord;

  constructor(readonly folder: string) {
    this.name = basename(folder);
  }

  static create(
    cache: Cache,
    attempts: Attempt[],
    terms: Pick<BatchRecord, "request" | "remembersS">,
  ): Batch {
    const batch = new Batch(join(cache.folder, "slurm", `bulbcheck-${randomBytes(6).toString("hex")}`));
    const task = [packagePath("dist", "run", "slurm", "task.js"), cache.folder, batch.folder];
    // Slurm hands the submitter's limits on to the nodes, which may also have their own.
    const script = `#!/bin/sh
ending=${shellQuote(batch.folder)}/$SLURM_ARRAY_TASK_ID.exit
rm -f "$ending"
# On TERM, wait for Node to clear up. Slurm kills whatever is left once this script has ended.
trap 'trap - TERM; kill $$' TERM
flag=
[ "$(ulimit -v)" = unlimited ] || flag=${SMALL_MEMORIES}
${shellQuote(process.execPath)} $flag ${task.map(shellQuote).join(" ")} "$SLURM_ARRAY_TASK_ID"
code=$?
echo $code >"$ending"
exit $code
`;
    const record: BatchRecord = {
      code: codeHash(),
      jobs: attempts.map(({ job }) => job),
      losses: attempts.map(({ losses }) => losses),
      uid: process.getuid?.(),
      ...terms,
    };
    writeAtomically(batch.script, script);
    writeAtomically(join(batch.folder, "jobs.json"), JSON.stringify(record));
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

  /** The logs' path as sbatch's --output takes it. There % is special, and a backslash turns all patterns off. */
  get logPattern(): string {
    return this.folder.includes("\\") ? "/dev/null" : join(this.folder.replaceAll("%", "%%"), "%a.log");
  }

  record(): BatchRecord | undefined {
    // The file is unreadable while it is being written or removed, and where this node does not see it.
    this.known ??= unlessThrown(() => JSON.parse(this.read("jobs.json") ?? ""), undefined);
    return this.known;
  }

  /** Notes that Slurm has the array. */
  confirm(id: string, cluster = ""): void {
    this.mark("submitted", `${id};${cluster}`);
  }

  id(): string | undefined {
    return this.read("submitted")?.split(";")[0];
  }

  /** Where the array is, or may be. Nothing for the cluster that this machine belongs to. */
  clusters(): string | undefined {
    return this.read("submitted")?.split(";")[1] || this.record()?.request?.clusters;
  }

  /** The exit code of a task that got as far as having one. */
  exitCode(index: number): number | undefined {
    const text = this.read(`${index}.exit`);
    return text ? Number(text) : undefined;
  }

  /** The time since this was first asked of a mark, by any call, so that a wait spans detached visits. */
  waitedMs(mark: string): number {
    const since = Number(this.read(mark));
    if (since) return Date.now() - since;
    this.mark(mark, String(Date.now()));
    return 0;
  }

  logFile(index: number): string {
    return join(this.folder, `${index}.log`);
  }

  log(index: number): string {
    return this.read(`${index}.log`) ?? "";
  }

  failed(index: number): Failed | undefined {
    const failure = JSON.parse(this.read(`${index}.failure.json`) ?? "null");
    if (!failure) return undefined;
    const file = join(this.folder, `${index}.partial`);
    return unlessThrown(() => ({ failure, partial: deserialize(readFileSync(file)) }), { failure });
  }

  setFailed(index: number, { failure, partial }: Failed): void {
    if (partial !== undefined) writeAtomically(join(this.folder, `${index}.partial`), serialize(partial));
    writeAtomically(join(this.folder, `${index}.failure.json`), JSON.stringify(failure));
  }

  /** Whether a marker file exists: `submitted`, `<index>.done`, or `<index>.reported` once the user knows how a task ended. */
  has(mark: string): boolean {
    return existsSync(join(this.folder, mark));
  }

  mark(mark: string, text = ""): void {
    writeAtomically(join(this.folder, mark), text, false);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  read(name: string): string | undefined {
    return unlessThrown(() => readFileSync(join(this.folder, name), "utf8"), undefined);
  }
}

/** Notes that these jobs' outcomes have reached the user, so that nothing more is said of the tasks that made them. */
export function markCollected(cache: Cache, keys: Set<string>): void {
  for (const batch of keys.size ? Batch.all(cache) : [])
    for (const [index, { key }] of batch.record()?.jobs.entries() ?? [])
      if (keys.has(key) && !batch.has(`${index}.reported`)) batch.mark(`${index}.reported`);
}

/** Removes the folders, logs included, of arrays in which every task is accounted for. Returns their count. */
export function pruneBatches(cache: Cache): number {
  const settled = Batch.all(cache).filter((batch) =>
    batch
      .record()
      ?.jobs.every(
        ({ key }, index) => batch.has(`${index}.reported`) || batch.has(`${index}.done`) || cache.has(key),
      ),
  );
  for (const batch of settled) batch.remove();
  return settled.length;
}
