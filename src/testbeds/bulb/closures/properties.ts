import type { Closure, Values } from "../../../closures/closure.ts";
import { withoutTraceback } from "../../../closures/misbehaviour.ts";
import { boundFor, once } from "../../../closures/precision.ts";
import {
  type CounterExample,
  type Property,
  type PropertyResult,
  SMALL_MISS,
  showMatrix,
  showRotation,
  testProperties,
} from "../../../closures/property.ts";
import { describeFailure, failureOf } from "../../../failure.ts";
import { formatNumber } from "../../../format.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { add, type MatrixField, matrixAt, norm, PARTS, scale, setMatrix } from "../../../physics/flavour.ts";
import { type Quaternion, rotate } from "../../../physics/quaternion.ts";
import { BENCH_BULB_KM, TestBench } from "./test-bench.ts";

/** From the surface out to 100 bulb radii, evenly in cos theta_max, which is evenly in f. */
const RADII_KM = [...Array.from({ length: 200 }, (_, i) => i / 200), 0.999, 0.99995].map(
  (mu) => BENCH_BULB_KM / Math.sqrt(1 - mu * mu),
);
const ROUNDING = 1e-9;

/** Each property has a fresh bench, and all share one measure of the noise. */
type Subject = TestBench & { noise: number };

const place = (bench: Subject, radiusKm: number, mode: number): string =>
  `at r = ${formatNumber(radiusKm)} km (R = ${BENCH_BULB_KM} km), ${bench.model.energyMeV[mode]} MeV`;

/** The first mode in which two fields differ by more than a bound, described. */
function mismatch(
  bench: Subject,
  radiusKm: number,
  got: MatrixField,
  wanted: MatrixField,
  bound: number,
): string | undefined {
  const allowed = boundFor(bench.noise, bound);
  const mode = got.trace.findIndex((_, m) =>
    PARTS.some((part) => !(Math.abs(got[part][m] - wanted[part][m]) <= allowed)),
  );
  if (mode < 0) return undefined;
  return `${place(bench, radiusKm, mode)}: E is ${showMatrix(matrixAt(got, mode))}, not ${showMatrix(matrixAt(wanted, mode))}`;
}

/** The closure's E for a bulb state. A scalar closure is asked at the bulb's own flux factor. */
function onBulb(
  bench: Subject,
  radiusKm: number,
  tilt: number,
): ReturnType<TestBench["bulb"]> & { given: MatrixField } {
  const state = bench.bulb(radiusKm, tilt);
  const { scalar, closure } = bench.applied;
  if (!scalar || closure.moments === 1) return { ...state, given: bench.energyDensity(state) };
  const given = bench.blank();
  const chi = scalar.bulbFactor(radiusKm, 0);
  for (let m = 0; m < bench.model.modes; m++) setMatrix(given, m, scale(1 / chi, matrixAt(state.P, m)));
  return { ...state, given };
}

function freeStreaming(bench: Subject): CounterExample | undefined {
  const radiusKm = 1e4 * BENCH_BULB_KM;
  const { given, F } = onBulb(bench, radiusKm, 0.4);
  const text = mismatch(bench, radiusKm, given, F, 1e-6);
  return text ? { text, small: !mismatch(bench, radiusKm, given, F, SMALL_MISS) } : undefined;
}

function unoscillatedBulb(bench: Subject): CounterExample | undefined {
  for (const radiusKm of RADII_KM) {
    const { given, E } = onBulb(bench, radiusKm, 0);
    const found = mismatch(bench, radiusKm, given, E, 1e-6);
    if (found) return { text: found };
  }
  return undefined;
}

function realizability(bench: Subject): CounterExample | undefined {
  const { scalar, closure } = bench.applied;
  const slack = boundFor(bench.noise, ROUNDING);
  for (const radiusKm of RADII_KM) {
    const { given, E, F, P } = onBulb(bench, radiusKm, 0.4);
    for (let m = 0; m < bench.model.modes; m++) {
      const energy = matrixAt(given, m);
      const at = place(bench, radiusKm, m);
      const f = 1 / (scalar && closure.moments === 2 ? E.trace[m] : energy.trace);
      const chi = P.trace[m] / energy.trace;
      if (!(f > 0 && f <= 1 + slack) && (closure.moments === 1 || !scalar))
        return { text: `${at}: f = ${formatNumber(f, 6)} is outside (0, 1]` };
      if (closure.moments === 2 && !(chi >= f * f - slack && chi <= 1 + slack)) {
        return {
          text: `${at}: f = ${formatNumber(f, 6)} has chi = ${formatNumber(chi, 6)}, outside [f^2, 1] = [${formatNumber(f * f, 6)}, 1]`,
        };
      }
      const rest = add(energy, scale(-1, matrixAt(F, m)));
      if (!scalar && !(norm(rest) <= rest.trace + slack))
        return { text: `${at}: E - F = ${showMatrix(rest)} has a negative eigenvalue` };
    }
  }
  return undefined;
}

function covariance(bench: Subject): CounterExample | undefined {
  for (const [i, radiusKm] of [15, 20, 40, 100, 300].entries()) {
    const raw = [1, 2, 3, 5].map((k) => Math.sin(7 * k * (i + 1)));
    const q = raw.map((part) => part / Math.hypot(...raw)) as Quaternion;
    const turned = (field: MatrixField): MatrixField => {
      const out = bench.blank();
      for (let m = 0; m < bench.model.modes; m++)
        setMatrix(out, m, { trace: field.trace[m], ...rotate(q, matrixAt(field, m)) });
      return out;
    };
    const state = bench.skewed(radiusKm);
    const wanted = turned(bench.energyDensity(state));
    // A flux factor that the closure cannot reach gives no E to turn.
    if (Number.isNaN(wanted.trace[0])) continue;
    const got = bench.energyDensity({
      radiusKm,
      F: turned(state.F),
      P: turned(state.P),
      vacuumDirection: rotate(q, state.vacuumDirection),
      matter: rotate(q, state.matter),
    });
    const found = mismatch(bench, radiusKm, got, wanted, ROUNDING);
    if (found) return { text: `after ${showRotation(q)}, ${found}` };
  }
  return undefined;
}

const PROPERTIES: Property<Subject>[] = [
  { name: "free streaming", statement: "Far from the bulb, E = F.", kind: "defect", search: freeStreaming },
  {
    name: "unoscillated bulb",
    statement: "Without oscillation, E is the half-isotropic bulb's at every radius.",
    kind: "limit",
    search: unoscillatedBulb,
  },
  {
    name: "realizability",
    statement: "f <= 1, f^2 <= chi <= 1, and E - F has no negative eigenvalue.",
    kind: "limit",
    search: realizability,
  },
  {
    name: "covariance",
    statement: "A change of flavour basis rotates E as it rotates F, P and the Hamiltonian.",
    kind: "defect",
    search: covariance,
  },
];

/** Checks what a closure that gives E or chi should satisfy, on test states. Nothing is solved. */
export function checkProperties(closure: Closure, params: Values, watch?: Float64Array): PropertyResult[] {
  const noise = once(() => new TestBench(closure, params, watch).applied.noise());
  return testProperties(
    PROPERTIES,
    () => Object.assign(new TestBench(closure, params, watch), { noise: noise() }),
    (error) => {
      if (!(error instanceof SolveError)) throw error;
      return withoutTraceback(describeFailure(failureOf(error, ["radius_km", "energy_MeV"])));
    },
  );
}
