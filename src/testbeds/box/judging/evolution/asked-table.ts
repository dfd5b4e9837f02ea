import type { Planning, Solved } from "../../../../run/requests.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxObservables } from "../metrics/observables.ts";
import type { BoxRequests } from "../results.ts";
import { askedSampling } from "./moments-table.ts";
import { multiAngleWork } from "./solves.ts";

/**
 * The rungs, of which the last has the table of moments that the suite asks for. Which solve is the reference is
 * known only when the ladder ends, so it is done again, to the same bits, and no other rung holds a large table.
 */
export function* withAskedTable(
  requests: BoxRequests,
  rungs: Solved<BoxObservables>[],
  cells: number,
  angles: number,
): Planning<Solved<BoxObservables>[]> {
  const { item } = requests;
  const top = rungs[rungs.length - 1];
  if (!item.moments_table || top.failure) return rungs;
  const rung = multiAngleWork(item, cells, angles);
  const work = { ...rung, settings: { ...rung.settings, table: askedSampling(item) } };
  const title = `${REFERENCE}, ${top.label}, for the table of moments`;
  return [
    ...rungs.slice(0, -1),
    ...(yield* requests.await([requests.ask(requests.ofReference, title, top.label, work)])),
  ];
}
