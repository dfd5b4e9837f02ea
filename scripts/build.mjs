// Builds dist/: JavaScript and types, the WebAssembly kernels, the suite schema, the report's script, and the bundles.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import { buildKernels } from "./build-kernels.mjs";
import { bundleProgram } from "./bundle-program.mjs";
import { bundleReport } from "./bundle-report.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
cpSync("src/closures/foreign/support", "dist/closures/foreign/support", { recursive: true });

await buildKernels();

const { CaseSchema, partial, suiteSchema } = await import("../dist/suite/schema.js");
const ajv = new Ajv({ allErrors: true, verbose: true, allowUnionTypes: true, code: { source: true } });
ajv.addSchema(suiteSchema({ type: "object" }), "top");
ajv.addSchema(partial(CaseSchema), "defaults");
ajv.addSchema(CaseSchema, "case");
writeFileSync(
  "dist/suite/validators.cjs",
  standalone(ajv, { top: "top", defaults: "defaults", case: "case" }),
);
const shipped = { $schema: "http://json-schema.org/draft-07/schema#", ...suiteSchema(partial(CaseSchema)) };
writeFileSync("dist/suite.schema.json", `${JSON.stringify(shipped, null, 2)}\n`);
await bundleReport();
await bundleProgram();
chmodSync("dist/cli/main.js", 0o755);
