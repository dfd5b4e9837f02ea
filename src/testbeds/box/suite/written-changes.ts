// Changes of a problem, in the keys that its user wrote.

import type { InputChange } from "../../../compare/comparator.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { isOnSphere } from "../physics/sphere.ts";

const OF_PROJECTION = /^((groups\.\d+\.)?species\.\w+\.angular\b|dropped_flux_share$|crossing_change$)/;

/** Listed groups are summed to give the species, and spectra are divided to give the groups. */
function withoutDerived(changes: InputChange[], before: BoxProblem, after: BoxProblem): InputChange[] {
  if (!before.groups || !after.groups) return changes;
  const outside = (key: string): InputChange[] => changes.filter(({ path }) => !path.startsWith(`${key}.`));
  if (!before.spectra && !after.spectra) return outside("species");
  const counts = { before: before.groups.length, after: after.groups.length };
  const written = [
    ...(counts.before === counts.after ? [] : [{ path: "spectra.groups", ...counts }]),
    ...outside("groups"),
  ];
  return written.length ? written : changes;
}

/** On the sphere `angular` is a projection, which moves with every species. What the user wrote there is `sphere`. */
export function asWritten(all: InputChange[], before: BoxProblem, after: BoxProblem): InputChange[] {
  const changes = withoutDerived(all, before, after);
  if (isOnSphere(before) && isOnSphere(after))
    return changes
      .filter(({ path }) => !OF_PROJECTION.test(path))
      .map((change) => ({
        ...change,
        path: change.path.replace(/\b(species\.\w+)\.sphere\b/, "$1.angular"),
      }));
  const wasProjected = !isOnSphere(before) && before.dropped_flux_share !== undefined;
  return changes.flatMap((change): InputChange[] => {
    if (change.path !== "geometry")
      return isOnSphere(before) !== isOnSphere(after) && /^crossing_change$|\.sphere$/.test(change.path)
        ? []
        : [change];
    const remedy = wasProjected ? "To project the vectors as before, give geometry: axis" : undefined;
    return [{ ...change, before: change.before ?? "axis", after: change.after ?? "axis", remedy }];
  });
}
