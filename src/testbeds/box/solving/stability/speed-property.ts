// The property of real signal speeds, which `verify` tests at the start of each case, and in states of its own.

import { spreadPoint } from "../../../../closures/precision.ts";
import { type PropertyResult, REAL_SPEEDS } from "../../../../closures/property.ts";
import { formatNumber, plural } from "../../../../format.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { Layout } from "../../physics/layout.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem, BoxSpecies } from "../../physics/problem.ts";
import { linearProblem } from "../../physics/question.ts";
import type { MomentScheme } from "../moment/scheme.ts";
import { unseededCell } from "./linearise.ts";
import { describeSpeed, mostComplex, type SignalSpeed, signalSpeeds } from "./speeds.ts";

export interface SpeedsQuestion {
  starts: { id: string; species: BoxProblem["species"] }[];
}

/** The moments of one cell, and where they are from. */
interface Place {
  model: BoxModel;
  cell: Float64Array;
  where: string;
}

const TEST_STATES = 24;
/** The angle in flavour between the two halves of a state that has begun to convert. */
const TILT = 1;

function startOf(species: BoxProblem["species"], where: string): Place {
  const model = buildBoxModel(linearProblem(species));
  return { model, cell: unseededCell(model, 2), where };
}

/** Flux factors up to 0.95, which differ between the species as they do where neutrinos decouple. No flavour is empty. */
function testState(index: number): Place {
  const [shared, ...own] = spreadPoint(index);
  const of = (number: number, offset: number): BoxSpecies => ({
    number_density_cm3: 1e33 * Number(number.toFixed(2)),
    angular: {
      kind: "max-entropy",
      flux_factor: Number(Math.min(0.95, shared + 0.3 * (offset - 0.5)).toFixed(2)),
    },
  });
  const [nue, nuebar, nux] = [of(1, own[0]), of(0.6 + 0.8 * own[1], own[2]), of(0.1 + 0.4 * own[3], own[4])];
  const shown = Object.entries({ nue, nuebar, nux }).map(
    ([name, { number_density_cm3: n, angular }]) =>
      `${name} ${formatNumber(n / 1e33)} with f = ${"flux_factor" in angular && angular.flux_factor}`,
  );
  return startOf({ nue, nuebar, nux, nuxbar: nux }, `for ${shown.join(", ")}, in 1e33/cm3`);
}

/** The mean of two states, of which the second is turned in flavour. A distribution has these moments, as it has each half's. */
function converting({ model, cell, where }: Place, other: Place): Place {
  const layout = new Layout(model, 1);
  const turned = layout.variables(2).map((variable, i) => {
    const z = other.cell[layout.indexOf({ ...variable, part: "z" }, 0)];
    return { trace: other.cell[i], x: Math.sin(TILT) * z, y: 0, z: Math.cos(TILT) * z }[variable.part];
  });
  const mixed = cell.map((value, i) => (value + turned[i]) / 2);
  return { model, cell: mixed, where: `${where}, mixed with another state that is turned in flavour` };
}

/** Of the places at which the closure answers, how many have a complex speed, and the worst of them. */
function search(
  places: Iterable<Place>,
  scheme: MomentScheme,
  onCall: () => void,
): { tried: number; count: number; worst?: string } {
  const found: { speed: SignalSpeed; where: string }[] = [];
  let tried = 0;
  for (const { model, cell, where } of places) {
    onCall();
    try {
      const speed = mostComplex(signalSpeeds(model, scheme, cell));
      if (speed) found.push({ speed, where });
      tried++;
    } catch (error) {
      // The other properties and the solves report a closure that gives no answer.
      if (!(error instanceof SolveError)) throw error;
      if (error.cause === "not-applicable") break;
    }
  }
  const [worst] = found.sort((a, b) => b.speed.im - a.speed.im);
  return { tried, count: found.length, worst: worst && `${describeSpeed(worst.speed)}, ${worst.where}` };
}

/**
 * A complex speed at the start of a case is a defect. One that is found only in the test states limits where the
 * closure may be used. There is no result for a closure that cannot run in the box.
 */
export function checkSpeeds(
  { starts }: SpeedsQuestion,
  scheme: MomentScheme,
  onCall: () => void,
): PropertyResult[] {
  const property = {
    name: REAL_SPEEDS,
    statement: "The traces, the diagonal and the off-diagonals all have real signal speeds.",
  };
  // A model is large, so each of thousands of states is built only when its turn comes.
  function* places(): Iterable<Place> {
    for (const { id, species } of starts) yield startOf(species, `in ${id}`);
  }
  const inCases = search(places(), scheme, onCall);
  if (inCases.worst) {
    const scope =
      inCases.tried > 1 ? `in ${inCases.count} of ${inCases.tried} starting states` : "from the start";
    return [{ ...property, holds: false, kind: "defect", scope, counter_example: inCases.worst }];
  }
  const states = Array.from({ length: TEST_STATES }, (_, i) => testState(i));
  const converted = states.map((state, i) => converting(state, states[(i + 5) % TEST_STATES]));
  const { tried, count, worst } = search([...states, ...converted], scheme, onCall);
  if (!worst) return tried + inCases.tried ? [{ ...property, holds: true, counter_example: null }] : [];
  const scope = `in ${count} of ${plural(tried, "test state")}`;
  return [{ ...property, holds: false, kind: "limit", scope, counter_example: worst }];
}
