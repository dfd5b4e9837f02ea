// What any late state and its rate obey, tried on test states of two flavours and of three.

import { frameAlong, length3, scale3, UNIT_VECTORS } from "../physics/space.ts";
import type { MixingModel, Values } from "./closure.ts";
import { describeThrown, withoutTraceback } from "./misbehaviour.ts";
import { benchesOf, exchangeFlavours, type Late, turned } from "./mix-bench.ts";
import {
  type Amounts,
  changes,
  commutes,
  conserving,
  RATE,
  type Search,
  STATE,
  type Subject,
  together,
  vanishing,
  vanishingToQuadrature,
  worstMiss,
} from "./mix-misses.ts";
import { minus, withRows } from "./mix-states.ts";
import { isClearlyStable } from "./mix-test-states.ts";
import { LOCAL, noAnswer, type Property, type PropertyResult, testProperties } from "./property.ts";

const totals = (state: Late): Late => withRows(state, (row) => [row.reduce((sum, value) => sum + value)]);
const scaled = (size: number) => (state: Late) => withRows(state, (row) => row.map((x) => size * x));
const SIZES = [1e-4, 30];
const scaling = together(
  ...SIZES.map((size) =>
    commutes((state) => ({ ...scaled(size)(state), rate: size * (state.rate ?? 0) }), size),
  ),
);
const mirror = commutes((state) =>
  turned(
    state,
    UNIT_VECTORS.map((axis) => scale3(-1, axis)),
  ),
);
const helicities = commutes((state) => ({ ...state, N: state.N.toReversed(), F: state.F.toReversed() }));
const flavours = commutes(exchangeFlavours);

/** Both frames are rotations that take no axis to another. The second has two axes exchanged, and so is a reflection too. */
const [FRAME, [FIRST, SECOND, THIRD]] = [frameAlong([0.8, -0.5, 0.33]), frameAlong([-0.3, 0.7, 0.6])];
const inFrames = together(
  ...[FRAME, [SECOND, FIRST, THIRD]].map((axes) => commutes((state) => turned(state, axes))),
);
const rotations: Amounts = (bench, measure) => (bench.isSphere ? inFrames(bench, measure) : []);

const unchangedIfStable: Amounts = (bench, measure) =>
  changes(bench, measure).map((own, i) => (isClearlyStable(bench.states[i]) ? own : []));

const alone: Amounts = ({ states, late, mix }, { of }) =>
  states.map((start, i) => (i % 12 === 1 ? minus(of(mix([start])[0]), of(late[i])) : []));

/** A code may prescribe its own time for the relaxation, which is a choice and no mistake. */
const rateScaling: Search = (subject) => {
  const found = vanishing(scaling, RATE)(subject);
  const isFixed = found && !vanishing(commutes(scaled(SIZES[1])), RATE)(subject);
  const text = `it gives the same rate at ${SIZES[1]} times the density`;
  return isFixed ? { text, scope: "nowhere, since the rate is prescribed" } : found;
};

const givesRate = ({ benches }: Subject): boolean =>
  benches.some(({ late }) => late.some(({ rate }) => rate !== undefined));
const takesVectors = ({ model }: Subject): boolean => Boolean(model.vectors);
const needsCrossing = ({ model }: Subject): boolean => !model.everywhere;

interface MixProperty extends Property<Subject> {
  /** It is tested only if all of these are true. */
  conditions: ((subject: Subject) => boolean)[];
}

function property(
  name: string,
  statement: string,
  search: Search,
  ...conditions: MixProperty["conditions"]
): MixProperty {
  return { name, statement, kind: "defect", search, conditions };
}

const LOCALITY = property(
  LOCAL,
  "A state's result does not depend on the other states in the call.",
  (subject) => {
    const miss = worstMiss(subject, alone, STATE) ?? worstMiss(subject, alone, RATE);
    return miss && { text: miss.text };
  },
);

const PROPERTIES: MixProperty[] = [
  {
    ...property("empty flavours", "It answers for a state in which a flavour is empty.", ({ benches }) => {
      const fault = benches.find(({ emptyFault }) => emptyFault)?.emptyFault;
      return fault ? { text: `it ${fault}. It answers once every flavour is filled` } : undefined;
    }),
    kind: "limit",
  },
  property(
    "number",
    "Neutrinos keep their total number, and so do antineutrinos.",
    conserving((state) => totals(state).N.flat()),
  ),
  property(
    "lepton number",
    "Each flavour keeps its neutrinos minus antineutrinos.",
    conserving(({ N }) => minus(N[0], N[1])),
  ),
  property(
    "total flux",
    "Neutrinos keep their total flux, and so do antineutrinos.",
    conserving((state) => totals(state).F.flat(2)),
  ),
  property(
    "positive densities",
    "No density is negative.",
    vanishing(({ late }) => late.map(({ N }) => N.flat().map((n) => Math.min(0, n)))),
  ),
  property(
    "flux factors",
    "No flux factor is above 1.",
    vanishing(({ late }) =>
      late.map(({ N, F }) => F.flat().map((f, k) => Math.max(0, length3(f) - Math.abs(N.flat()[k])))),
    ),
  ),
  property(
    "stable states",
    "A state without a crossing is left as it is.",
    vanishing(unchangedIfStable),
    needsCrossing,
  ),
  property("scaling", "The late state scales as N and F do.", vanishing(scaling)),
  property("mirror symmetry", "Reversing F reverses the late F.", (subject) =>
    (takesVectors(subject) ? vanishingToQuadrature : vanishing)(mirror)(subject),
  ),
  property(
    "rotation symmetry",
    "Rotating or reflecting every F does the same to the late F.",
    vanishingToQuadrature(rotations),
    takesVectors,
  ),
  property(
    "helicity symmetry",
    "Exchanging neutrinos and antineutrinos exchanges their late states.",
    vanishing(helicities),
  ),
  property(
    "flavour symmetry",
    "Exchanging e and x, or mu and tau among three flavours, exchanges their late states.",
    vanishing(flavours),
  ),
  property(
    "positive rate",
    "No rate is negative.",
    vanishing(({ late }) => late.map(({ rate = 0 }) => [Math.min(0, rate)]), RATE),
    givesRate,
  ),
  property(
    "stable rate",
    "A state without a crossing has a rate of 0.",
    vanishing(unchangedIfStable, RATE),
    givesRate,
    needsCrossing,
  ),
  property("rate scaling", "The rate scales as N and F do.", rateScaling, givesRate),
  property(
    "rate symmetry",
    "Exchanging helicities or flavours, or turning or reversing F, leaves the rate as it is.",
    (subject) =>
      vanishing(together(helicities, flavours), RATE)(subject) ??
      vanishingToQuadrature(together(mirror, rotations), RATE)(subject),
    givesRate,
  ),
  LOCALITY,
];

function resultsOf(properties: MixProperty[], model: MixingModel, params: Values): PropertyResult[] {
  const explain = (error: unknown): string => withoutTraceback(`${model.name} ${describeThrown(error)}`);
  let subject: Subject;
  try {
    const benches = benchesOf(model, params);
    subject = { model, benches, noise: benches[0].noise() };
  } catch (error) {
    return [noAnswer(explain(error), error)];
  }
  const tested = properties.filter(({ conditions }) => conditions.every((holds) => holds(subject)));
  return testProperties(tested, () => subject, explain);
}

export function checkMixProperties(model: MixingModel, params: Values): PropertyResult[] {
  return resultsOf(PROPERTIES, model, params);
}

/** Why a model's results would depend on which states share a call, if they would. */
export function nonLocalMixing(model: MixingModel, params: Values): string | undefined {
  const found = resultsOf([LOCALITY], model, params).find(({ name, holds }) => name === LOCAL && !holds);
  return found && `mixes a state differently alone and among others: ${found.counter_example}.`;
}
