// A library does not say what types its routine takes. Its answers can show that they are not those of bulbcheck.h.
import { type AnyClosure, withDefaults } from "../closure.ts";
import { pressureAtRest } from "../misnaming.ts";
import { SPHERE, spacesOf } from "../pressure-states.ts";

/** The bits of a float or an int, read as a double, are smaller than the least normal number. */
export function isStrayBits(value: number): boolean {
  return value !== 0 && Math.abs(value) < 2 ** -1022;
}

const upperHalf = (value: number): number => new Uint32Array(Float64Array.of(value).buffer)[1];

/** Throws if a routine is surely in single precision. Returns a warning if its types may be wrong. */
export function doubtOfTypes(closure: AnyClosure): string | undefined {
  const params = withDefaults(closure.parameters);
  if (closure.form === "scalar") {
    // A float fills half of the result's register. The other half is empty, or is still that of f.
    const isFloat = [0.8123456789, 0.8765432101, 0.9543210987].every((f) => {
      const at = {
        radiusKm: 20,
        cosThetaMax: 0.75 ** 0.5,
        bulbFluxFactor: 0.933,
        bulbEddingtonFactor: 0.872,
      };
      const value = closure.rule({ ...at, fluxFactor: f }, params);
      return isStrayBits(value) || (upperHalf(value) === upperHalf(f) && value !== f);
    });
    if (isFloat)
      throw new Error(
        "its factor seems to be in single precision. Take and return a double, as in bulbcheck.h.",
      );
  }
  if (closure.form !== "pressure") return undefined;
  for (const space of spacesOf(closure)) {
    const trace = pressureAtRest(closure, space, params);
    if (!(Math.abs(trace - 1 / 3) < 0.1))
      return `with no flux its P/E is ${trace}, far from 1/3. Check that it takes a bulbcheck_moments${space === SPHERE ? "_3d" : ""}, in double precision.`;
  }
  return undefined;
}
