import { readFileSync } from "node:fs";
import { packagePath } from "../package-root.ts";

export interface PublishedValue {
  solver: string;
  metric: string;
  value: number;
  /** Where in the source, and how precisely it is given. */
  remark: string;
}

export interface Published {
  source: string;
  values: PublishedValue[];
}

/** By the id that `compare.published` gives. */
export function publishedResults(): Record<string, Published> {
  return JSON.parse(readFileSync(packagePath("reference", "published.json"), "utf8"));
}
