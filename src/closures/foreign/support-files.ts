import { packagePath } from "../../package-root.ts";

/** The folder of the Python host, the C header and the Fortran module, or a file in it. */
export function supportPath(...name: string[]): string {
  return packagePath("dist", "closures", "foreign", "support", ...name);
}
