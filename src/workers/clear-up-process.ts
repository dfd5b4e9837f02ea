// What a Watcher runs once bulbcheck is gone: node clear-up-process.js <scratch folder> [<leader> <its start>]
import { rmSync } from "node:fs";
import { Descendants } from "../closures/foreign/descendants.ts";

const [scratch, leader, start] = process.argv.slice(2);
if (leader) await new Descendants(Number(leader), start).stop();
if (scratch) rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
