// h5wasm runs in a process of its own. So the reader stays synchronous, a run with no HDF5 never loads it,
// its memory is gone before any solve, and a damaged file that crashes it ends in a message.
import { spawnSync } from "node:child_process";
import { codeOf, reasonOf } from "../../errors.ts";
import { formatBytes } from "../../format.ts";
import { packagePath } from "../../package-root.ts";
import { addressLimit, SMALL_MEMORIES } from "../../startup/address-space.ts";
import type { ColumnsRequest, Hdf5File, Reply } from "./requests.ts";

const PATIENCE_MINUTES = 10;
// biome-ignore lint/suspicious/noTemplateCurlyInString: HDF5 itself puts the file's folder here.
const BESIDE_FILE = "${ORIGIN}";

export function ask(request: Hdf5File | ColumnsRequest): Reply {
  const limited = Number.isFinite(addressLimit());
  const flags = limited && process.allowedNodeEnvironmentFlags.has(SMALL_MEMORIES) ? [SMALL_MEMORIES] : [];
  const { status, signal, stdout, stderr, error } = spawnSync(
    process.execPath,
    [...flags, packagePath("dist", "workers", "hdf5-process.js")],
    {
      input: JSON.stringify(request),
      // A dataset may keep its values in a raw file, which HDF5 would otherwise look for in the working folder.
      env: { ...process.env, HDF5_EXTFILE_PREFIX: process.env.HDF5_EXTFILE_PREFIX || BESIDE_FILE },
      encoding: "utf8",
      maxBuffer: Number.POSITIVE_INFINITY,
      timeout: PATIENCE_MINUTES * 60_000,
    },
  );
  // A script that NODE_OPTIONS preloads may print lines of its own.
  const reply = status === 0 && stdout.split("\n").findLast((line) => line.startsWith('{"reply":'));
  if (reply) return JSON.parse(reply).reply;
  const cause =
    codeOf(error) === "ETIMEDOUT"
      ? `no answer in ${PATIENCE_MINUTES} minutes`
      : (/(?:^\w*Error|fatal error)\b.{0,200}/im.exec(stderr ?? "")?.[0] ??
        signal ??
        (error ? reasonOf(error) : `exit code ${status}`));
  const remedy = limited
    ? `ulimit -v allows ${formatBytes(addressLimit())}: raise it, or take fewer rows`
    : "Check the file with h5dump, or take fewer rows";
  return { problem: `${request.shown}  is an HDF5 file, and its reader stopped (${cause}). ${remedy}.` };
}
