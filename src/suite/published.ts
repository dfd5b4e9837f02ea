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

function entries(): Record<string, Published> {
  return JSON.parse(readFileSync(packagePath("reference", "published.json"), "utf8"));
}

export function publishedIds(): string[] {
  return Object.keys(entries());
}

export function publishedValues(id: string): Published {
  return entries()[id];
}
