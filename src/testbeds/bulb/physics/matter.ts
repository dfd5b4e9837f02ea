import { monotoneCubic } from "../../../numerics/monotone-cubic.ts";
import { matterPotential } from "../../../physics/constants.ts";
import type { Matter, Profile } from "./problem.ts";

export type RadialFunction = (radiusKm: number) => number;

/** A function of radius that is smooth between its jumps. */
export interface Piecewise {
  jumpsKm: number[];
  /** The piece that holds just beyond this radius. It stays valid up to and at the next jump. */
  beyond(radiusKm: number): RadialFunction;
}

function smooth(piece: RadialFunction): Piecewise {
  return { jumpsKm: [], beyond: () => piece };
}

/** Monotone in ln r. A row at r = 0 has no logarithm, so its interval is linear in r. */
function interpolatePiece(radii: number[], values: number[]): RadialFunction {
  if (radii.length === 1) return () => values[0];
  if (radii[0] === 0) {
    const outer = interpolatePiece(radii.slice(1), values.slice(1));
    return (r) => (r < radii[1] ? values[0] + ((values[1] - values[0]) * r) / radii[1] : outer(r));
  }
  const curve = monotoneCubic(radii.map(Math.log), values);
  return (r) => curve(Math.log(r));
}

function interpolate({ radius_km: radii, values }: Profile): Piecewise {
  const starts = radii.flatMap((r, i) => (i === 0 || r === radii[i - 1] ? [i] : []));
  const pieces = starts.map((from, k) =>
    interpolatePiece(radii.slice(from, starts[k + 1]), values.slice(from, starts[k + 1])),
  );
  const jumpsKm = starts.slice(1).map((i) => radii[i]);
  return { jumpsKm, beyond: (r) => pieces[jumpsKm.findLastIndex((jump) => jump <= r) + 1] };
}

/** lambda(r), in 1/km. */
export function matterProfile(matter: Matter): Piecewise {
  switch (matter.kind) {
    case "none":
      return smooth(() => 0);
    case "constant": {
      const lambda = matterPotential(matter.density_g_cm3, matter.ye);
      return smooth(() => lambda);
    }
    case "power-law": {
      const lambda = matterPotential(matter.density_g_cm3, matter.ye);
      return smooth((r) => lambda * (matter.at_km / r) ** matter.index);
    }
    case "table": {
      const { density_g_cm3: density, ye } = matter;
      const logDensity = interpolate({ ...density, values: density.values.map(Math.log) });
      const fraction = typeof ye === "number" ? smooth(() => ye) : interpolate(ye);
      return {
        jumpsKm: [...new Set([...logDensity.jumpsKm, ...fraction.jumpsKm])].sort((a, b) => a - b),
        beyond(radiusKm) {
          const logDensityAt = logDensity.beyond(radiusKm);
          const yeAt = fraction.beyond(radiusKm);
          return (r) => matterPotential(Math.exp(logDensityAt(r)), yeAt(r));
        },
      };
    }
  }
}
