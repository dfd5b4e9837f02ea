// What any late state obeys, tried on test states of two flavours and of three.

import { formatNumber } from "../format.ts";
import { sha256 } from "../hash.ts";
import { maxEntropyRays } from "./built-in/mixing/rays.ts";
import { type FlavourMoments, type MixingModel, type Values, withDefaults } from "./closure.ts";
import { describeThrown, Misbehaviour, withoutTraceback } from "./misbehaviour.ts";
import { boundFor, noiseOf, once, spreadPoint, type TestPoint } from "./precision.ts";
import {
  type CounterExample,
  LOCAL,
  type Property,
  type PropertyResult,
  SMALL_MISS,
  testProperties,
} from "./property.ts";

/** As a share of a state's largest density. It leaves room for a model's own quadrature and search for roots. */
const ACCURACY = 1e-5;
const DENSITY_CM3 = 1e33;
const STATES = 48;

/** `i` chooses the kind of state. */
function stateAt(point: TestPoint, i: number, flavours: number): FlavourMoments {
  const [a, b, c, d, e, f, g] = point.map((share) => 2 * share - 1);
  // One in four has no heavy flavours, and one in four has unlike ones.
  const [heavy, skew] = [i % 4 ? 0.6 + 0.5 * b : 0, i % 4 === 3 ? 0.1 * g : 0];
  const row = (electron: number, other: number): number[] => [electron, ...Array(flavours - 1).fill(other)];
  const N = [row(1, heavy), row(1 + 0.6 * a, heavy * (1 + skew))].map((own) =>
    own.map((n) => n * DENSITY_CM3),
  );
  const factors = [row(0, 0.25 * e), row(0.25 * d * (i % 3 ? 1 : f * f), 0.25 * e + skew / 2)];
  return { N, F: N.map((own, h) => own.map((n, k) => n * (0.65 * c + factors[h][k]))) };
}

const madeUp = (flavours: number): FlavourMoments[] =>
  Array.from({ length: STATES }, (_, i) => stateAt(spreadPoint(i), i, flavours));

/** The states of one count of flavours, and how to ask about others like them. */
interface Bench {
  states: FlavourMoments[];
  late: FlavourMoments[];
  mix(states: FlavourMoments[]): FlavourMoments[];
}

interface Subject {
  benches: Bench[];
  noise: number;
}

function show({ N, F }: FlavourMoments): string {
  const rows = (values: number[][]): string =>
    values.map((row) => row.map((value) => formatNumber(value / DENSITY_CM3, 4)).join(", ")).join("; ");
  return `N = (${rows(N)}) and F = (${rows(F)}), in 1e33/cm3`;
}

const flat = ({ N, F }: FlavourMoments): number[] => [N, F].flat(2);

function benchesOf(model: MixingModel, params: Values): Bench[] {
  const benches = [2, 3].flatMap((flavours): Bench[] => {
    const states = madeUp(flavours);
    const whole = (given: FlavourMoments[], late: (FlavourMoments | undefined)[]): FlavourMoments[] => {
      const bad = late.findIndex((own) => !own || !flat(own).every(Number.isFinite));
      if (bad >= 0)
        throw new Misbehaviour(`returned ${late[bad] ? "NaN" : "nothing"} for ${show(given[bad])}`);
      return late as FlavourMoments[];
    };
    const late = model.rule(states, params);
    if (!late.some(Boolean)) return [];
    return [{ states, late: whole(states, late), mix: (given) => whole(given, model.rule(given, params)) }];
  });
  if (!benches.length) throw new Misbehaviour("returned nothing, for two flavours and for three");
  return benches;
}

/** The noise of a model's late state, as a share of the density. */
function mixNoise({ states, mix }: Bench): number {
  const flavours = states[0].N[0].length;
  return noiseOf(STATES, (points) =>
    mix(points.map((point) => stateAt(point, 1, flavours))).map((late) =>
      flat(late).map((x) => x / DENSITY_CM3),
    ),
  );
}

/** A property that holds if some amounts, found for each state, are all zero. */
function vanishes(name: string, statement: string, amounts: (bench: Bench) => number[][]): Property<Subject> {
  const search = ({ benches, noise }: Subject): CounterExample | undefined => {
    const misses = benches.flatMap((bench) =>
      amounts(bench).map((own, i) => ({
        start: bench.states[i],
        size: Math.max(0, ...own.map(Math.abs)) / Math.max(...bench.states[i].N.flat()),
      })),
    );
    const { start, size } = misses.reduce((worst, miss) => (miss.size > worst.size ? miss : worst));
    const text = `it is off by ${formatNumber(100 * size, 2)}% of the largest density, for ${show(start)}`;
    return size > boundFor(noise, ACCURACY)
      ? { text, small: size < SMALL_MISS && name !== LOCAL }
      : undefined;
  };
  return { name, statement, kind: "defect", search };
}

const minus = (a: number[], b: number[]): number[] => a.map((value, i) => value - b[i]);
const sums = (rows: number[][]): number[] => rows.map((row) => row.reduce((sum, value) => sum + value));

function conserves(
  name: string,
  statement: string,
  of: (state: FlavourMoments) => number[],
): Property<Subject> {
  return vanishes(name, statement, ({ states, late }) =>
    states.map((start, i) => minus(of(late[i]), of(start))),
  );
}

/** `change` acts on N and on F, which are then multiplied by each of `sizes` in turn. */
function symmetry(
  name: string,
  statement: string,
  change: (rows: number[][], isFlux: boolean) => number[][],
  sizes: number[] = [1],
): Property<Subject> {
  return vanishes(name, statement, ({ states, late, mix }) => {
    const misses = sizes.map((size) => {
      const changed = ({ N, F }: FlavourMoments): FlavourMoments => {
        const [n, f] = [change(N, false), change(F, true)].map((rows) =>
          rows.map((row) => row.map((x) => size * x)),
        );
        return { N: n, F: f };
      };
      return mix(states.map(changed)).map((own, i) =>
        minus(flat(own), flat(changed(late[i]))).map((x) => x / size),
      );
    });
    return states.map((_, i) => misses.flatMap((each) => each[i]));
  });
}

/** Its lepton number is clear of zero in every direction, so that no model can take it for a crossing. */
function isClearlyStable(state: FlavourMoments): boolean {
  const { G, crossings } = maxEntropyRays(state);
  const sizes = G.map(Math.abs);
  return !crossings.length && Math.min(...sizes) > 0.02 * Math.max(...sizes);
}

const LOCALITY = vanishes(
  LOCAL,
  "A state's result does not depend on the other states in the call.",
  ({ states, late, mix }) =>
    states.map((start, i) => (i % 12 === 1 ? minus(flat(mix([start])[0]), flat(late[i])) : [])),
);

const PROPERTIES: Property<Subject>[] = [
  conserves("number", "Neutrinos keep their total number, and so do antineutrinos.", ({ N }) => sums(N)),
  conserves("lepton number", "Each flavour keeps its neutrinos minus antineutrinos.", ({ N }) =>
    minus(N[0], N[1]),
  ),
  conserves("total flux", "Neutrinos keep their total flux, and so do antineutrinos.", ({ F }) => sums(F)),
  vanishes("positive densities", "No density is negative.", ({ late }) =>
    late.map(({ N }) => N.flat().map((n) => Math.min(0, n))),
  ),
  vanishes("flux factors", "No flux factor is above 1.", ({ late }) =>
    late.map(({ N, F }) => F.flat().map((f, k) => Math.max(0, Math.abs(f) - Math.abs(N.flat()[k])))),
  ),
  vanishes("stable states", "A state without a crossing is left as it is.", ({ states, late }) =>
    states.map((start, i) => (isClearlyStable(start) ? minus(flat(late[i]), flat(start)) : [])),
  ),
  symmetry("scaling", "The late state scales as N and F do.", (rows) => rows, [1e-4, 30]),
  symmetry("mirror symmetry", "Reversing F reverses the late F.", (rows, isFlux) =>
    rows.map((row) => row.map((value) => (isFlux ? -value : value))),
  ),
  symmetry(
    "helicity symmetry",
    "Exchanging neutrinos and antineutrinos exchanges their late states.",
    (rows) => rows.toReversed(),
  ),
  symmetry(
    "flavour symmetry",
    "Exchanging e and x, or mu and tau among three flavours, exchanges their late states.",
    (rows) => rows.map((row) => [...row.slice(0, -2), ...row.slice(-2).reverse()]),
  ),
  LOCALITY,
];

function resultsOf(properties: Property<Subject>[], model: MixingModel, params: Values): PropertyResult[] {
  const subject = once(() => {
    const benches = benchesOf(model, params);
    return { benches, noise: mixNoise(benches[0]) };
  });
  return testProperties(properties, subject, (error) =>
    withoutTraceback(`${model.name} ${describeThrown(error)}`),
  );
}

export function checkMixProperties(model: MixingModel, params: Values): PropertyResult[] {
  return resultsOf(PROPERTIES, model, params);
}

/** Why a model's results would depend on which states share a call, if they would. */
export function nonLocalMixing(model: MixingModel, params: Values): string | undefined {
  const found = resultsOf([LOCALITY], model, params).find(({ name, holds }) => name === LOCAL && !holds);
  return found && `mixes a state differently alone and among others: ${found.counter_example}.`;
}

/** A hash of a model's answers on some fixed states, which tells a baseline that it has changed. */
export function mixBehaviour(model: MixingModel): string {
  const answers = [2, 3].map((flavours) => {
    try {
      return JSON.stringify(model.rule(madeUp(flavours).slice(0, 8), withDefaults(model.parameters)));
    } catch (error) {
      return withoutTraceback(describeThrown(error));
    }
  });
  return sha256(...answers);
}
