import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  rmSync,
  statSync,
  utimesSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import { defaultCacheFolder } from "../cache-folder.ts";
import { pruneBuilds } from "../closures/foreign/build-store.ts";
import { firstChange, type Reads } from "../closures/reads/record.ts";
import { writeAtomically } from "../files.ts";
import { sha256 } from "../hash.ts";
import type { Failure } from "../numerics/failure.ts";
import type { Job, Result } from "./job.ts";
import { codeHash } from "./versions.ts";

interface Contents {
  result: Result;
  /** A solver's own, with the position and the time spent up to it. */
  checkpoint: { saved: unknown; position: number; seconds: number };
}

/** A closure that does not apply to a case is a finding, and is kept in the place of a result. */
type Finding = { failure: Failure };

interface Entry<Content> {
  content: Content & { reads?: Reads };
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
const HOUR_MS = 3_600_000;
/** Each edit of a compiled closure leaves a library. One unused for this long is in no queued job. */
const BUILD_DAYS = 30;

/**
 * Solutions and checkpoints by job key. Entries are renamed into place, so any processes can share it.
 * An entry carries what its closure read, and is served only while all of that is unchanged.
 */
export class Cache {
  readonly folder: string;
  /** The checksum of each entry at the first look. Any other was written since. */
  private readonly firstSeen = new Map<string, string | undefined>();

  constructor(folder: string = defaultCacheFolder()) {
    this.folder = resolve(folder);
  }

  /** Nothing if the entry is absent, damaged or stale, so that it is computed again. */
  read<Kind extends keyof Contents>(
    kind: Kind,
    key: string,
  ): (Contents[Kind] & { reads?: Reads }) | undefined {
    const content = this.serve<Contents[Kind] | Finding>(kind, key);
    return content && "failure" in content ? undefined : content;
  }

  /** A job's result, or the finding that its closure is not applicable. */
  outcome(key: string): Result | Finding | undefined {
    const content = this.serve<Result | Finding>("result", key);
    delete content?.reads;
    return content;
  }

  /** Serves a job's entry as one that this run was waiting for, as when a detached Slurm task wrote it. */
  expect(key: string): void {
    this.firstSeen.set(this.path("result", key), undefined);
  }

  /** What a stored outcome's closure read that is otherwise here and now, such as "the variable FIT". */
  changedInput(key: string): string | undefined {
    const reads = this.load("result", key)?.content.reads;
    return reads && firstChange(reads);
  }

  /** Whether an outcome is stored, be it stale or not. */
  has(key: string): boolean {
    return existsSync(this.path("result", key));
  }

  write<Kind extends keyof Contents>(
    kind: Kind,
    job: Job,
    content: Contents[Kind] | (Kind extends "result" ? Finding : never),
    reads?: Reads,
  ): void {
    const body = serialize(reads ? { ...content, reads } : content);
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
    const entries = (existsSync(this.folder) ? readdirSync(this.folder) : []).flatMap(
      (file): CacheEntry[] => {
        const [, hidden, kind] = ENTRY.exec(file) ?? [];
        const stats = kind ? statSync(join(this.folder, file), { throwIfNoEntry: false }) : undefined;
        if (!stats) return [];
        const header = this.header(file);
        const common = {
          file,
          label: header?.label ?? "(damaged)",
          bytes: stats.size,
          used: stats.mtime.toISOString(),
        };
        return [
          {
            ...common,
            kind: hidden ? "leftover" : (kind as keyof Contents),
            current: !hidden && header?.code === codeHash(),
          },
        ];
      },
    );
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
    const { reads } = entry.content;
    // What cannot be followed serves only the run that was waiting for it, as from a Slurm task.
    if (reads?.unfollowed && entry.checksum === this.firstSeen.get(path)) return undefined;
    if (reads && firstChange(reads)) return undefined;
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
    let descriptor: number | undefined;
    try {
      descriptor = openSync(join(this.folder, file), "r");
      const start = Buffer.alloc(4096);
      readSync(descriptor, start);
      return JSON.parse(start.toString("utf8", 0, start.indexOf("\n")));
    } catch {
      return undefined;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
}
