import { packagePath } from "../../package-root.ts";

/** The folder of the Python host, the C header, the Fortran module and the tracer, or a file in it. */
export function supportPath(...name: string[]): string {
  return packagePath("dist", "closures", "foreign", "support", ...name);
}
