// The property of real signal speeds, which `verify` tests at the start of each case, and in states of its own.

import { spreadPoint } from "../../../../closures/precision.ts";
import { TEST_ENERGIES_MEV } from "../../../../closures/pressure-states.ts";
import { type PropertyResult, REAL_SPEEDS } from "../../../../closures/property.ts";
import { formatNumber, plural } from "../../../../format.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { add3, scale3, type Triple, unit3 } from "../../../../physics/space.ts";
import { groupsOf } from "../../physics/groups.ts";
import { Layout } from "../../physics/layout.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxSpecies, Contents } from "../../physics/problem.ts";
import { linearProblem } from "../../physics/question.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { hasTensor, type MomentScheme } from "../moment/scheme.ts";
import { searchOf } from "./closure-sphere.ts";
import { lineariseTensor, unseededCell, unseededTensorCell } from "./linearise.ts";
import { inBands } from "./merged-groups.ts";
import { describeSpeed, mostComplex, type SignalSpeed, signalSpeeds } from "./speeds.ts";
import { extremeSpeeds } from "./sphere-speeds.ts";

export interface SpeedsQuestion {
  starts: ({ id: string } & Contents)[];
}

/** The moments of one cell, and where they are from. */
interface Place {
  model: BoxModel;
  cell: Float64Array;
  where: string;
  /** Whether the cell has the three F_i, so that the speeds are sought in every direction. */
  hasVectors: boolean;
}

const TEST_STATES = 24;
/** The cost of the speeds goes as the cube of the groups, so more than this many are merged. */
const MOST_BANDS = 12;
/** The angle in flavour between the two halves of a state that has begun to convert. */
const TILT = 1;

const asksEnergy = (scheme: MomentScheme): boolean => scheme.kind === "pressure" && Boolean(scheme.energy);

function startOf(contents: Contents, where: string, scheme: MomentScheme): Place {
  const model = buildBoxModel(inBands(linearProblem(contents), MOST_BANDS));
  const hasVectors = hasTensor(scheme) && isOnSphere(contents);
  return { model, cell: hasVectors ? unseededTensorCell(model) : unseededCell(model, 2), where, hasVectors };
}

/** A unit vector from two numbers between 0 and 1. */
function towards([height, turn]: number[]): Triple {
  const across = 2 * Math.sqrt(height * (1 - height));
  return [across * Math.cos(2 * Math.PI * turn), across * Math.sin(2 * Math.PI * turn), 2 * height - 1];
}

/**
 * Flux factors up to 0.95, which differ between the species as they do where neutrinos decouple. No flavour is empty.
 * As vectors they lie about one direction: closely in the first states, and at any angle in the last.
 */
function testState(index: number, scheme: MomentScheme, asVectors: boolean): Place {
  const [shared, ...own] = spreadPoint(index);
  const angles = spreadPoint(TEST_STATES + index);
  const rounded = (value: number): number => Number(value.toFixed(2));
  const given: [string, number, number][] = [
    ["nue", 1, own[0]],
    ["nuebar", 0.6 + 0.8 * own[1], own[2]],
    ["nux", 0.1 + 0.4 * own[3], own[4]],
  ];
  const shown: string[] = [];
  const [nue, nuebar, nux] = given.map(([name, number, offset], i): BoxSpecies => {
    const f = rounded(Math.min(0.95, shared + 0.3 * (offset - 0.5)));
    const direction = unit3(
      add3(towards(angles), towards(angles.slice(2 + 2 * i)), 2 * (index / TEST_STATES) ** 2),
    );
    const vector = scale3(f, direction).map(rounded) as Triple;
    shown.push(
      `${name} ${formatNumber(rounded(number))} with f = ${asVectors ? `(${vector.join(", ")})` : f}`,
    );
    return {
      number_density_cm3: 1e33 * rounded(number),
      angular: { kind: "max-entropy", flux_factor: f },
      ...(asVectors && { sphere: { kind: "max-entropy", flux_factor: vector } }),
    };
  });
  const [species, where] = [{ nue, nuebar, nux, nuxbar: nux }, `for ${shown.join(", ")}, in 1e33/cm3`];
  if (!asksEnergy(scheme)) return startOf({ species }, where, scheme);
  const energy_MeV = TEST_ENERGIES_MEV[index % TEST_ENERGIES_MEV.length];
  return startOf({ species, groups: [{ species, energy_MeV }] }, `${where}, at ${energy_MeV} MeV`, scheme);
}

/** The mean of two states, of which the second is turned in flavour. A distribution has these moments, as it has each half's. */
function converting(place: Place, other: Place): Place {
  const { model, cell, where } = place;
  const layout = new Layout(model, 1);
  const turned = layout.variables(cell.length / layout.fieldSize).map((variable, i) => {
    const z = other.cell[layout.indexOf({ ...variable, part: "z" }, 0)];
    return { trace: other.cell[i], x: Math.sin(TILT) * z, y: 0, z: Math.cos(TILT) * z }[variable.part];
  });
  const mixed = cell.map((value, i) => (value + turned[i]) / 2);
  return { ...place, cell: mixed, where: `${where}, mixed with another state that is turned in flavour` };
}

/** Of the places at which the closure answers, how many have a complex speed, and the worst of them. */
function search(
  places: Iterable<Place>,
  scheme: MomentScheme,
  onCall: () => void,
): { tried: number; count: number; worst?: string } {
  const found: { speed: SignalSpeed; where: string }[] = [];
  let tried = 0;
  for (const { model, cell, where, hasVectors } of places) {
    onCall();
    try {
      const speed = mostComplex(
        hasVectors && hasTensor(scheme)
          ? extremeSpeeds(lineariseTensor(model, scheme, cell), searchOf(model).frame)
          : signalSpeeds(model, scheme, cell),
      );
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
    statement: `The traces, the diagonal and the off-diagonals all have real signal speeds${hasTensor(scheme) ? ", in every direction" : ""}.`,
  };
  // A model is large, so each of thousands of states is built only when its turn comes.
  function* places(): Iterable<Place> {
    for (const start of starts)
      if (!asksEnergy(scheme) || groupsOf(start)[0].energy_MeV)
        yield startOf(start, `in ${start.id}`, scheme);
  }
  const inCases = search(places(), scheme, onCall);
  if (inCases.worst) {
    const scope =
      inCases.tried > 1 ? `in ${inCases.count} of ${inCases.tried} starting states` : "from the start";
    return [{ ...property, holds: false, kind: "defect", scope, counter_example: inCases.worst }];
  }
  let answered = inCases.tried;
  for (const asVectors of hasTensor(scheme) ? [false, true] : [false]) {
    const states = Array.from({ length: TEST_STATES }, (_, i) => testState(i, scheme, asVectors));
    const converted = states.map((state, i) => converting(state, states[(i + 5) % TEST_STATES]));
    const { tried, count, worst } = search([...states, ...converted], scheme, onCall);
    const scope = `in ${count} of ${plural(tried, "test state")}${asVectors ? " on the sphere" : ""}`;
    if (worst) return [{ ...property, holds: false, kind: "limit", scope, counter_example: worst }];
    answered += tried;
  }
  return answered ? [{ ...property, holds: true, counter_example: null }] : [];
}
