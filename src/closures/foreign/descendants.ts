// Finds and stops the processes that descend from one that we started.

import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 20;
/** A process that outlasts SIGKILL by this long is another user's, or is stuck in a file system. */
const KILL_MS = 2000;
const GRACE_S = 5;

interface Process {
  pid: number;
  parent: number;
  session: number;
  /** When it began, which tells it from a later process with the same id. */
  start: string;
  /** It has ended, and waits for its parent to notice. */
  isZombie: boolean;
}

/** Ids of processes and sessions, each with the start of the process of that id if there is one. */
export type KnownIds = [id: number, start?: string][];

function processOf(pid: number): Process | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "latin1");
    // The fields of proc(5) from the third on. The name before them may hold any character.
    const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
    const [state, parent, , session] = fields;
    const [threads, start] = [fields[17], fields[19]];
    return { pid, parent: +parent, session: +session, start, isZombie: /[ZX]/.test(state) && +threads <= 1 };
  } catch {
    return undefined;
  }
}

function send(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

/**
 * A process that leads a session, and its descendants. A process counts if its parent does, or if its session
 * was begun by one that does, since a session can only be inherited. So no other process is ever signalled.
 */
export class Descendants {
  private known: Map<number, string | undefined>;

  constructor(
    readonly leader: number,
    readonly start: string | undefined = processOf(leader)?.start,
  ) {
    this.known = new Map([[leader, start]]);
  }

  /** Takes in what `ids` gave in another process, at a time when the line of descent could still be seen. */
  add(ids: KnownIds): void {
    for (const [id, start] of ids) this.known.set(id, start);
  }

  ids(): KnownIds {
    this.living();
    return [...this.known];
  }

  /** Sends TERM to each, so that mpirun and srun can clear their ranks, and KILL to those that are slow to end. */
  async stop(hadTerm = false): Promise<void> {
    const asked = Number(process.env.BULBCHECK_GRACE_S || Number.NaN);
    const graceMs = 1000 * (asked >= 0 ? asked : GRACE_S);
    let living = this.living();
    // TERM goes once, since a second makes mpirun give up its ranks. A suspended process heeds it only after CONT.
    for (const signal of hadTerm ? [] : (["SIGTERM", "SIGCONT"] as const))
      for (const pid of living) send(pid, signal);
    const beganMs = performance.now();
    for (let killedMs = 0; living.length && killedMs < KILL_MS; living = this.living()) {
      if (performance.now() - beganMs >= graceMs) {
        for (const pid of living) send(pid, "SIGKILL");
        killedMs += POLL_MS;
      }
      await sleep(POLL_MS);
    }
  }

  /** Without Linux's /proc, only the leader's process group is found. */
  private living(): number[] {
    if (process.platform !== "linux") return send(-this.leader, 0) ? [-this.leader] : [];
    const all = readdirSync("/proc").flatMap((name) => (+name && processOf(+name)) || []);
    const ids = new Set(this.known.keys());
    for (const { pid, start } of all) if (this.known.get(pid) !== start) ids.delete(pid);
    const found = new Map<number, Process>();
    for (let before = -1; found.size > before; ) {
      before = found.size;
      for (const one of all) {
        if (![one.pid, one.parent, one.session].some((id) => ids.has(id))) continue;
        found.set(one.pid, one);
        ids.add(one.pid);
      }
    }
    // An id that has fallen out of use is forgotten, because the system may give it to a stranger.
    const inUse = [...found.values()]
      .flatMap(({ pid, session }) => [pid, session])
      .filter((id) => ids.has(id));
    this.known = new Map(inUse.map((id) => [id, found.get(id)?.start]));
    return [...found.values()].filter(({ isZombie }) => !isZombie).map(({ pid }) => pid);
  }
}
