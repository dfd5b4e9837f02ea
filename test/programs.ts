// Programs that are hard to stop, and what is left of them.
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { smallCase, until } from "./sandbox.ts";

export function script(box, name, body, interpreter = "/bin/sh") {
  chmodSync(box.write(name, `#!${interpreter}\n${body}\n`), 0o755);
  return box.path(name);
}

/** A case whose reference takes no time, and a line of shell that writes a table for it to $1. */
export const tinyCase = (solvers, closures = []) =>
  smallCase({
    radii: { start_km: 11, end_km: 11.5, samples: 11 },
    reference: { angles: 8, certify: false },
    closures,
    solvers,
  });
export const WRITE_TABLE = `printf 'r_km lum_ratio_nu lum_ratio_nubar\\n11 1 1\\n11.5 1 1\\n' >"$1"`;

/** Writes ./linger, which notes its id in `pids` and sleeps. */
export const writeLinger = (box) => script(box, "linger", "echo $$ >>pids; exec sleep 300");

/** Lines of shell that leave four of those: plain, in another group, deaf to TERM, and a daemon with no environment. */
export const SCATTER = `./linger &
timeout 300 ./linger &
(trap '' TERM; exec ./linger) &
env -i setsid -f ./linger
until [ "$(cat pids 2>/dev/null | wc -l)" -ge 4 ]; do sleep 0.02; done`;

export const pidsIn = (box) => (existsSync(box.path("pids")) ? box.read("pids").match(/\d+/g) : null) ?? [];

export const untilStarted = (box, count) => until(() => pidsIn(box).length >= count, `${count} processes`);

/** A container may have nothing that reaps a dead process. */
export function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** The noted processes that still run, and any scratch folders. */
export const leftovers = (box) => [
  ...pidsIn(box).filter(isRunning),
  ...readdirSync(box.folder, { recursive: true }).filter((name) => /bulbcheck-solver-|building-/.test(name)),
];
