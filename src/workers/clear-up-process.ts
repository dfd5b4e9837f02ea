// What a Watcher runs once bulbcheck is gone: node clear-up-process.js <scratch folder> [<leader> <its start> <had TERM>]
import { rmSync } from "node:fs";
import { Descendants } from "../closures/foreign/descendants.ts";

const [scratch, leader, start, hadTerm] = process.argv.slice(2);
if (leader) await new Descendants(Number(leader), start).stop(hadTerm === "true");
if (scratch) rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
