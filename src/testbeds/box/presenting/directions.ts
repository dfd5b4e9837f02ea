// The directions that figures and sentences name, for a case on the sphere.

import type { Triple } from "../../../physics/space.ts";
import type { DataTable } from "../../../store/arrow.ts";

/** A vector in a table's metadata. */
export const vectorIn = ({ metadata }: DataTable, key: string): Triple | undefined =>
  metadata[key] ? JSON.parse(metadata[key]) : undefined;
