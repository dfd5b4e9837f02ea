// Builds dist/: JavaScript and types, the WebAssembly kernels, the suite schema, the report's script, and the bundles.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildKernels } from "./build-kernels.mjs";
import { buildSchemas } from "./build-schemas.mjs";
import { bundleProgram } from "./bundle-program.mjs";
import { bundleReport } from "./bundle-report.mjs";
import { stampCommit } from "./stamp-commit.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
cpSync("src/closures/foreign/support", "dist/closures/foreign/support", { recursive: true });
// These import what has just been compiled.
const { CALLS } = await import("../dist/closures/forms/index.js");
const { writeHeaders } = await import("./write-headers.mjs");
writeHeaders(CALLS, "dist/closures/foreign/support");

stampCommit();
await buildKernels();

await buildSchemas();
await bundleReport();
await bundleProgram();
chmodSync("dist/cli/main.js", 0o755);
