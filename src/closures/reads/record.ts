import { createHash } from "node:crypto";
import { type BigIntStats, closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { codeOf } from "../../errors.ts";
import { sha256 } from "../../hash.ts";

function contentDigest(path: string): string {
  const [hash, chunk] = [createHash("sha256"), Buffer.allocUnsafe(1 << 18)];
  const descriptor = openSync(path, "r");
  try {
    for (let size = readSync(descriptor, chunk); size; size = readSync(descriptor, chunk))
      hash.update(chunk.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest("hex");
}

/** A younger file could be written again within one tick of its file system's clock. */
const SETTLED_MS = 2500;
const settled = new Map<string, string>();

/** A network's weights are hashed once, not once for each solve that read them. */
function fileDigest(path: string, stats: BigIntStats): string {
  if (!stats.isFile()) return stats.isDirectory() ? "folder" : "special";
  const stamp = [stats.dev, stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
  const digest = settled.get(stamp) ?? contentDigest(path);
  if (Date.now() - Number(stats.ctimeMs) > SETTLED_MS) settled.set(stamp, digest);
  return digest;
}

const statsOf = (path: string): BigIntStats => statSync(path, { bigint: true });

/** What a closure can depend on: how to name it, and its state now. A variable's value is never stored. */
const KINDS = {
  file: { noun: "the file", state: (path) => fileDigest(path, statsOf(path)) },
  installed: {
    noun: "the installed file",
    state(path) {
      const { size, mtimeMs } = statsOf(path);
      return `${size} ${mtimeMs / 1000n}`;
    },
  },
  folder: { noun: "the folder", state: (path) => sha256(...readdirSync(path).sort()) },
  variable: {
    noun: "the variable",
    state: (name) => sha256(name, JSON.stringify(process.env[name] ?? null)),
  },
  variables: { noun: "the list of variables", state: () => sha256(...Object.keys(process.env).sort()) },
  cwd: { noun: "the working folder", state: () => process.cwd() },
} satisfies Record<string, { noun: string; state(name: string): string }>;

export type ReadKind = keyof typeof KINDS;

/** What a closure read beside its source, with the state of each thing then. It is stored with each result. */
export interface Reads {
  seen: [kind: ReadKind, name: string, state: string][];
  /** What the closure did that cannot be followed, such as "runs another program". */
  unfollowed?: string;
}

function stateOf(kind: ReadKind, name: string): string {
  try {
    return KINDS[kind].state(name);
  } catch (error) {
    // That a file was missing is as much an input as its content.
    return codeOf(error) ?? "unreadable";
  }
}

/** The scheduler and the shell set these anew for each process. */
const PER_PROCESS =
  /^(S(LURMD?|RUN|BATCH)_.*|ENVIRONMENT|HOSTNAME|TMPDIR|SHLVL|_|(OLD)?PWD|(CUDA|ROCR)_VISIBLE_DEVICES|GPU_DEVICE_ORDINAL|ZE_AFFINITY_MASK|(I_MPI_)?HYDRA_.*|(OMPI|PRTE)_MCA_plm_slurm_args)$/;

/** The first thing read that is now otherwise, such as "the variable FIT". */
export function firstChange({ seen, unfollowed }: Reads): string | undefined {
  // Starting a program copies the whole environment. Such a solve serves one run only, so it can be let off
  // what differs on every node. Any other cannot: a closure may choose its fit by SLURM_ARRAY_TASK_ID.
  const excused = (kind: ReadKind, name: string): boolean =>
    unfollowed !== undefined && (kind === "variables" || (kind === "variable" && PER_PROCESS.test(name)));
  const changed = seen.find(([kind, name, state]) => !excused(kind, name) && stateOf(kind, name) !== state);
  return changed && `${KINDS[changed[0]].noun} ${changed[1]}`.trim();
}

/** These describe the machine and the process, and differ at every look. */
const VOLATILE = /^\/(proc|sys|dev(?!\/shm\/))\//;

/** Collects what a closure reads. */
export class ReadLog {
  private readonly seen = new Map<string, Reads["seen"][number]>();
  private unfollowed?: string;

  has(kind: ReadKind, name: string): boolean {
    return this.seen.has(`${kind} ${name}`);
  }

  /** For a read that is told of late, `sinceMs` is a time before it. */
  note(kind: ReadKind, name: string, sinceMs?: number): void {
    const onDisk = kind === "file" || kind === "folder";
    if (onDisk && VOLATILE.test(name)) return;
    const key = `${kind} ${name}`;
    const state = stateOf(kind, name);
    if (state === "special") this.cannotFollow(`reads ${name}, which is not a plain file`);
    const changed =
      (this.seen.get(key)?.[2] ?? state) !== state ||
      (onDisk && sinceMs !== undefined && state.length === 64 && statsOf(name).ctimeMs > sinceMs);
    if (changed) this.cannotFollow(`reads ${name}, which changed during the solve`);
    this.seen.set(key, [kind, name, state]);
  }

  cannotFollow(what: string): void {
    this.unfollowed ??= what;
  }

  get reads(): Reads {
    return { seen: [...this.seen.values()], unfollowed: this.unfollowed };
  }
}

/** Of a solve that went on from a checkpoint. */
export function joinReads(earlier: Reads | undefined, later: Reads): Reads {
  const seen = new Map([...(earlier?.seen ?? []), ...later.seen].map((read) => [read.join(), read]));
  return { seen: [...seen.values()], unfollowed: earlier?.unfollowed ?? later.unfollowed };
}
