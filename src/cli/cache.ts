import { type Command, InvalidArgumentError } from "commander";
import { Cache, type CacheEntry, formatBytes, pruneBatches } from "../index.ts";
import { examples } from "./solving.ts";
import { print, printJson, table } from "./terminal.ts";

function amount(text: string): number {
  if (!text.trim() || !(Number(text) >= 0)) throw new InvalidArgumentError("Give a number, 0 or more.");
  return Number(text);
}

function total(entries: CacheEntry[]): string {
  return `${entries.length} ${entries.length === 1 ? "entry" : "entries"}, ${formatBytes(entries.reduce((sum, { bytes }) => sum + bytes, 0))}`;
}

export function addCache(program: Command): void {
  const command = program.command("cache").description("list or prune the cache of solutions");
  command
    .command("list", { isDefault: true })
    .description("list the entries, the most recently used first")
    .option("--json", "print them as JSON")
    .action((flags: { json?: boolean }) => {
      const cache = new Cache();
      const entries = cache.list();
      if (flags.json) return printJson({ folder: cache.folder, entries });
      const rows = entries.map(({ used, bytes, kind, current, label }) => [
        used.slice(0, 16).replace("T", " "),
        formatBytes(bytes),
        current ? kind : `${kind}, outdated`,
        label,
      ]);
      print(
        ...(rows.length ? [table(["last used, UTC", "size", "kind", "solve"], rows, [1])] : []),
        `${cache.folder}: ${total(entries)}.`,
      );
    });
  command
    .command("prune")
    .description("remove the entries that other versions of bulbcheck left")
    .option("--older-than <days>", "also remove entries that have not been used for this long", amount)
    .option("--max-size <MB>", "also remove the least recently used entries, down to this size", amount)
    .option("--all", "everything")
    .action((flags: { olderThan?: number; maxSize?: number; all?: boolean }) => {
      const cache = new Cache();
      pruneBatches(cache);
      const removed = cache.prune({
        all: flags.all,
        olderThanDays: flags.olderThan,
        maxBytes: flags.maxSize === undefined ? undefined : 1e6 * flags.maxSize,
      });
      print(`Removed ${total(removed)}. Kept ${total(cache.list())}.`);
    });
  examples(command, "bulbcheck cache list", "bulbcheck cache prune --older-than 30 --max-size 2000");
}
