import { type Matrix, scale } from "../physics/flavour.ts";
import { type Quaternion, rotate } from "../physics/quaternion.ts";
import { type PressureClosure, seesPartner, type Values } from "./closure.ts";
import { describeThrown, withoutTraceback } from "./misbehaviour.ts";
import { mapMoments } from "./mode-batch.ts";
import { boundFor, closureNoise } from "./precision.ts";
import { LIMIT, limitProperties } from "./pressure-limits.ts";
import {
  AXIS,
  askerOf,
  mismatch,
  SPHERE,
  type Space,
  type Subject,
  spacesOf,
  statesFor,
  TEST_ENERGIES_MEV,
  withEnergies,
} from "./pressure-states.ts";
import {
  type CounterExample,
  LOCAL,
  type Property,
  type PropertyResult,
  showRotation,
  testProperties,
} from "./property.ts";
import { hasAxisRule } from "./tensor-batch.ts";
import { agreementWith, TENSOR_PROPERTIES } from "./tensor-properties.ts";

type Search = Property<Subject>["search"];

const defect = (name: string, statement: string, search: Search): Property<Subject> => ({
  name,
  statement,
  kind: "defect",
  search,
});

type Change = (matrix: Matrix) => Matrix;

/** Tries a change of E and F that should carry P along as it does E. */
function symmetry(change: string, ofE: Change, ofF: Change = ofE): Search {
  return ({ pressures, skewed, rounding }) => {
    const changed = skewed.map((own) => mapMoments(own, ofE, (F) => F.map(ofF)));
    const got = pressures(changed);
    const wanted = pressures(skewed).map((P) => P.map((row) => row.map(ofE)));
    const found = mismatch(changed, got, wanted, rounding);
    return found && { text: `after ${change}, ${found.text}` };
  };
}

const times =
  (factor: number): Change =>
  (matrix) =>
    scale(factor, matrix);
const TURN = [1, 2, -3, 5].map((part) => part / Math.sqrt(39)) as Quaternion;
const covariance = symmetry(showRotation(TURN), (matrix) => ({
  trace: matrix.trace,
  ...rotate(TURN, matrix),
}));

function locality({ pressures, skewed, rounding }: Subject): CounterExample | undefined {
  const states = withEnergies(skewed);
  const alone = states.flatMap((state) => pressures([state]));
  const found = mismatch(states, pressures(states), alone, rounding, { as: " as it is alone" });
  return found && { text: `among other modes, ${found.text}` };
}

function helicitySymmetry({ pressures, skewed, rounding }: Subject): CounterExample | undefined {
  const exchanged = skewed.map((state) => ({ ...state, antineutrino: !state.antineutrino }));
  const found = mismatch(exchanged, pressures(exchanged), pressures(skewed), rounding, {
    as: " as for the other helicity in its place",
  });
  return found && { text: found.text };
}

const COVARIANCE = defect(
  "covariance",
  "A change of flavour basis rotates P as it rotates E and F.",
  covariance,
);
const MIRROR = defect(
  "mirror symmetry",
  "Reversing F leaves P as it is.",
  symmetry("reversing F", times(1), times(-1)),
);
const SCALING = defect("scaling", "P scales as E and F do.", symmetry("scaling by 0.6", times(0.6)));
const LOCALITY = defect(LOCAL, "A mode's P follows from its own E and F alone.", locality);
const HELICITY = defect(
  "helicity symmetry",
  "Exchanging neutrinos and antineutrinos exchanges their P.",
  helicitySymmetry,
);

function subjectOf(closure: PressureClosure, params: Values, space: Space, noise: number): Subject {
  return {
    pressures: askerOf(closure, params, space),
    space,
    skewed: statesFor(closure, space),
    noise,
    rounding: boundFor(noise, 1e-9),
  };
}

/** Searches at each test energy. A defect at any of them comes before a lesser finding at another. */
function atEachEnergy({ search, ...property }: Property<Subject>): Property<Subject> {
  const at = (subject: Subject, energyMeV: number): CounterExample[] => {
    const withEnergy = (states: Subject["skewed"]) => states.map((own) => ({ ...own, energyMeV }));
    const pressures: Subject["pressures"] = (states) => subject.pressures(withEnergy(states));
    const found = search({ ...subject, pressures, skewed: withEnergy(subject.skewed) });
    return found ? [{ ...found, text: `at ${energyMeV} MeV, ${found.text}` }] : [];
  };
  return {
    ...property,
    search(subject) {
      const found = TEST_ENERGIES_MEV.flatMap((energyMeV) => at(subject, energyMeV));
      return found.find(({ small, scope }) => !small && !scope) ?? found[0];
    },
  };
}

/** Checks what a closure that gives P should satisfy, on the moments of test distributions. */
export function checkPressureProperties(closure: PressureClosure, params: Values): PropertyResult[] {
  const [{ tensor, energy }, partner] = [closure, seesPartner(closure)];
  const subject = subjectOf(closure, params, tensor ? SPHERE : AXIS, closureNoise(closure, params));
  return testProperties(
    [
      ...limitProperties(subject.space, partner),
      COVARIANCE,
      ...(tensor ? TENSOR_PROPERTIES : [MIRROR]),
      SCALING,
      LOCALITY,
      ...(partner ? [HELICITY] : []),
      ...(tensor && hasAxisRule(closure)
        ? [agreementWith(askerOf(closure, params, AXIS), statesFor(closure, AXIS))]
        : []),
      // Locality is tested with all the energies in one call.
    ].map((property) => (energy && property !== LOCALITY ? atEachEnergy(property) : property)),
    () => subject,
    (error) => `it ${withoutTraceback(describeThrown(error))}`,
  );
}

function mixingUp(subject: Subject): CounterExample | undefined {
  try {
    const { pressures, skewed } = subject;
    const isRepeatable = !mismatch(skewed, pressures(skewed), pressures(skewed), LIMIT);
    return isRepeatable ? locality({ ...subject, rounding: 100 * LIMIT }) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Why a closure cannot be solved, if it mixes up the modes of a call. Their count and order are the solver's own
 * choice, so its result would mean nothing. Any other fault is left for the solve to find, with its place.
 */
export function nonLocality(closure: PressureClosure, params: Values): string | undefined {
  for (const space of spacesOf(closure)) {
    const found = mixingUp(subjectOf(closure, params, space, 0));
    if (found)
      return `mixes up the modes of a call. Each P must follow from its own E and F, but ${found.text}.`;
  }
  return undefined;
}
