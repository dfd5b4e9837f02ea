#!/usr/bin/env node
// Only chooses how the program starts. Whatever is imported here is paid for by every command.
import { createRequire } from "node:module";
import { missingNodeFlags } from "../startup/address-space.ts";
import { bundled } from "../startup/bundled.ts";

const flags = missingNodeFlags();
if (flags.length) (await import("../startup/restart.ts")).restartWith(flags);
else {
  const bundle = bundled("program");
  if (bundle) createRequire(import.meta.url)(bundle);
  else await import("./program.ts");
}
