import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import { defaultCacheFolder } from "../cache-folder.ts";
import type { FactorTable } from "../closures/factor-table.ts";
import { pruneBuilds } from "../closures/foreign/build-store.ts";
import type { Call } from "../closures/forms/form.ts";
import { unlessThrown } from "../errors.ts";
import { writeAtomically } from "../files.ts";
import { sha256 } from "../hash.ts";
import type { Checkpoint } from "../numerics/march.ts";
import { headOf } from "../tables/text-file.ts";
import type { Failed, Job, Result } from "./job.ts";
import { codeHash } from "./versions.ts";

interface Contents {
  result: Result;
  /** A solver's own, with the position and the time spent up to it. */
  checkpoint: { saved: Checkpoint<unknown>; position: number } & Omit<Result, "solution">;
}

/** What shows whether a user's closure still answers as it did in a stored solve. */
export interface Witness {
  /** A sample of its calls from along the solve. */
  calls?: Call[];
  /** Or the hash of the table that stood in for it. */
  table?: string;
  /** It gave other answers even at the end of that solve. */
  unrepeatable?: boolean;
}

/** Says of each solve whether its closure is as it was. */
export type Reviewer = (solves: { job: Job; witness: Witness }[]) => Promise<boolean[]>;

export function hashOfTable(table: FactorTable | undefined): string {
  return sha256(JSON.stringify(table ?? null));
}

interface Entry<Content> {
  content: Content & { witness?: Witness };
  checksum: string;
}

export interface CacheEntry {
  file: string;
  /** A `leftover` is what a killed process was writing. */
  kind: keyof Contents | "leftover";
  label: string;
  bytes: number;
  /** When it was last written or read. */
  used: string;
  /** Whether this version of the solvers can use it. */
  current: boolean;
}

export interface PruneOptions {
  all?: boolean;
  olderThanDays?: number;
  maxBytes?: number;
}

/** An entry is a line of JSON, then V8's serialization of its content. */
interface Header {
  label: string;
  code: string;
  checksum: string;
}

const ENTRY = /^(\.?)[0-9a-f]{40}\.(result|checkpoint)(\.[0-9a-f]{12}\.tmp)?$/;
const REVIEWED_AT_ONCE = 64;
const HOUR_MS = 3_600_000;
/** Each edit of a compiled closure leaves a library. One unused for this long is in no queued job. */
const BUILD_DAYS = 30;

/**
 * Solutions and checkpoints by job key. Entries are renamed into place, so any processes can share it.
 * The result of a user's closure is served only once `review` has found that closure unchanged.
 */
export class Cache {
  readonly folder: string;
  /** The checksum of each entry at the first look. Any other was written since. */
  private readonly firstSeen = new Map<string, string | undefined>();
  /** By checksum, whether an entry's closure still answers as it did. */
  private readonly reviewed = new Map<string, boolean>();

  constructor(
    folder: string = defaultCacheFolder(),
    private readonly reviewer?: Reviewer,
  ) {
    this.folder = resolve(folder);
  }

  /** Holds the stored results of these jobs against their live closures. */
  async review(jobs: Job[]): Promise<void> {
    const open = jobs.filter(({ closure }) => closure?.sourceHash);
    // A few at a time, since each sample takes megabytes.
    for (let from = 0; this.reviewer && from < open.length; from += REVIEWED_AT_ONCE) {
      const solves = open.slice(from, from + REVIEWED_AT_ONCE).flatMap((job) => {
        const { content: { witness } = {}, checksum = "" } = this.load("result", job.key) ?? {};
        return witness && !witness.unrepeatable && !this.reviewed.has(checksum)
          ? [{ job, witness, checksum }]
          : [];
      });
      for (const [i, alike] of (await this.reviewer(solves)).entries())
        this.reviewed.set(solves[i].checksum, alike);
    }
  }

  /** Nothing if the entry is absent, damaged or stale. A checkpoint's witness is for its solver to review. */
  read<Kind extends keyof Contents>(
    kind: Kind,
    key: string,
  ): (Contents[Kind] & { witness?: Witness }) | undefined {
    const content = this.serve<Contents[Kind] | Failed>(kind, key);
    return content && "failure" in content ? undefined : content;
  }

  /** A job's result, or the finding that its closure is not applicable. */
  outcome(key: string): Result | Failed | undefined {
    const content = this.serve<Result | Failed>("result", key);
    delete content?.witness;
    return content;
  }

  /** Serves a job's entry as one that this run was waiting for, as when a detached Slurm task wrote it. */
  expect(key: string): void {
    this.firstSeen.set(this.path("result", key), undefined);
  }

  /** What a review found changed since an outcome was stored, if anything. */
  changedInput(key: string): string | undefined {
    const checksum = this.load("result", key)?.checksum ?? "";
    return this.reviewed.get(checksum) === false ? "the closure's answers" : undefined;
  }

  /** Whether an outcome is stored, be it stale or not. */
  has(key: string): boolean {
    return existsSync(this.path("result", key));
  }

  /** Removes an outcome that has turned out to be wrong. */
  forget(key: string): void {
    rmSync(this.path("result", key), { force: true });
  }

  write<Kind extends keyof Contents>(
    kind: Kind,
    job: Job,
    content: Contents[Kind] | (Kind extends "result" ? Failed : never),
    witness?: Witness,
  ): void {
    const body = serialize(witness ? { ...content, witness } : content);
    const header: Header = { label: job.label, code: codeHash(), checksum: sha256(job.key, body) };
    writeAtomically(
      this.path(kind, job.key),
      Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), body]),
      false,
    );
    if (kind === "result") rmSync(this.path("checkpoint", job.key), { force: true });
  }

  /** The most recently used first. */
  list(): CacheEntry[] {
    const files = existsSync(this.folder) ? readdirSync(this.folder) : [];
    const entries = files.flatMap((file): CacheEntry[] => {
      const [, hidden, ending] = ENTRY.exec(file) ?? [];
      const stats = ending ? statSync(join(this.folder, file), { throwIfNoEntry: false }) : undefined;
      if (!stats) return [];
      const header = this.header(file);
      const [label, used] = [header?.label ?? "(damaged)", stats.mtime.toISOString()];
      const kind = hidden ? "leftover" : (ending as keyof Contents);
      return [
        { file, label, bytes: stats.size, used, kind, current: !hidden && header?.code === codeHash() },
      ];
    });
    return entries.sort((a, b) => b.used.localeCompare(a.used));
  }

  /** Removes what this version cannot use, and whatever the options add. Returns what went. */
  prune({
    all,
    olderThanDays = Number.POSITIVE_INFINITY,
    maxBytes = Number.POSITIVE_INFINITY,
  }: PruneOptions = {}): CacheEntry[] {
    let keptBytes = 0;
    const removed = this.list().filter(({ kind, used, current, bytes }) => {
      const ageMs = Date.now() - Date.parse(used);
      if (all) return true;
      // A young temporary file may be being written this moment.
      if (kind === "leftover") return ageMs > HOUR_MS;
      if (!current || ageMs >= 24 * HOUR_MS * olderThanDays) return true;
      keptBytes += bytes;
      return keptBytes > maxBytes;
    });
    for (const { file } of removed) rmSync(join(this.folder, file), { force: true });
    pruneBuilds(this.folder, all ? 0 : 24 * HOUR_MS * Math.min(olderThanDays, BUILD_DAYS));
    return removed;
  }

  private load<Content>(kind: keyof Contents, key: string): Entry<Content> | undefined {
    try {
      const bytes = readFileSync(this.path(kind, key));
      const split = bytes.indexOf("\n");
      const body = bytes.subarray(split + 1);
      const { checksum } = JSON.parse(bytes.toString("utf8", 0, split)) as Header;
      return checksum === sha256(key, body) ? { content: deserialize(body), checksum } : undefined;
    } catch {
      return undefined;
    }
  }

  private serve<Content>(kind: keyof Contents, key: string): Entry<Content>["content"] | undefined {
    const path = this.path(kind, key);
    const entry = this.load<Content>(kind, key);
    if (!this.firstSeen.has(path)) this.firstSeen.set(path, entry?.checksum);
    if (!entry) return undefined;
    const { witness } = entry.content;
    // What cannot be repeated serves only the run that was waiting for it, as from a Slurm task.
    const isFresh = entry.checksum !== this.firstSeen.get(path);
    const isSound = witness?.unrepeatable
      ? isFresh
      : kind === "checkpoint" || this.reviewed.get(entry.checksum);
    if (witness && !isSound) return undefined;
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // Another user's entry still serves.
    }
    return entry.content;
  }

  private path(kind: keyof Contents, key: string): string {
    return join(this.folder, `${key}.${kind}`);
  }

  private header(file: string): Header | undefined {
    return unlessThrown(() => {
      const start = headOf(join(this.folder, file), 4096);
      return JSON.parse(start.toString("utf8", 0, start.indexOf("\n")));
    }, undefined);
  }
}
