import { homedir } from "node:os";
import { join, resolve } from "node:path";

export function defaultCacheFolder(): string {
  return resolve(
    process.env.BULBCHECK_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "bulbcheck"),
  );
}
