// The box has one axis, so a state whose fluxes are vectors is projected on it.

import type { SpeciesName } from "../../../physics/species.ts";
import type { SpeciesMoments } from "../../../tables/states.ts";
import { crossingsOf } from "../physics/lepton-number.ts";
import { buildBoxModel } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { linearProblem } from "../physics/question.ts";
import { SETTLED_RATE } from "../solving/stability/dispersion.ts";
import { type Beam, crossingChange } from "./sphere-crossing.ts";

export type Moments = Partial<Record<SpeciesName, SpeciesMoments>>;

export interface Projection {
  species: BoxProblem["species"];
  /** The share of the species' summed flux that lies across the axis. */
  dropped: number;
  /** The change in the growth that the crossing allows, if that is more than a converged rate may be off. */
  change?: number;
}

const LEPTON_SIGN: Record<SpeciesName, number> = { nue: 1, nuebar: -1, nux: -1, nuxbar: 1 };
/** A flux under this share of the species' own is rounding, and has no direction. */
const NO_FLUX = 1e-12;
/** Parallel fluxes that are written to three digits have up to this share across their line. */
const PARALLEL = 2e-3;

const entriesOf = (species: Moments) => Object.entries(species) as [SpeciesName, SpeciesMoments][];
const vectorOf = ({ numberCm3, flux }: SpeciesMoments): number[] =>
  numberCm3 > 0 ? (flux.length === 3 ? flux : [0, 0, flux[0]]) : [0, 0, 0];
const fluxOf = (moments: SpeciesMoments): number[] =>
  vectorOf(moments).map((part) => part * moments.numberCm3);
const dot = (a: number[], b: number[]): number => a.reduce((sum, part, k) => sum + part * b[k], 0);
const unitOf = (a: number[]): number[] => a.map((part) => part / Math.hypot(...a));
const cross = (a: number[], b: number[]): number[] =>
  a.map((_, k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);

function projectOn(axis: number[], moments: Moments, total: number): Projection {
  const own = entriesOf(moments);
  const z = unitOf(axis);
  const x = unitOf(cross(z, Math.abs(z[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));
  const frame = [x, cross(z, x), z];
  const beams = own.map(
    ([name, each]): Beam => ({
      number: LEPTON_SIGN[name] * each.numberCm3,
      fluxFactor: frame.map((unit) => dot(vectorOf(each), unit)) as Beam["fluxFactor"],
    }),
  );
  const species = Object.fromEntries(
    own.map(([name, { numberCm3 }], i) => [
      name,
      {
        number_density_cm3: numberCm3,
        angular: { kind: "max-entropy", flux_factor: beams[i].fluxFactor[2] },
      },
    ]),
  ) as BoxProblem["species"];
  const across = own
    .map(([, each]) => fluxOf(each))
    .map((flux) => Math.hypot(...flux.map((part, k) => part - dot(flux, z) * z[k])));
  const dropped = across.reduce((sum, size) => sum + size, 0) / (total || 1);
  if (dropped <= NO_FLUX) return { species, dropped };
  const crossings = crossingsOf(buildBoxModel(linearProblem(species)));
  const change = crossingChange(beams, crossings);
  return { species, dropped, ...(Math.abs(change) > SETTLED_RATE && { change }) };
}

/** Projects the species on their lepton-number flux. */
export function project(moments: Moments): Projection {
  const own = entriesOf(moments);
  const fluxes = own.map(([, each]) => fluxOf(each));
  const sizes = fluxes.map((flux) => Math.hypot(...flux));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (own.every(([, { flux }]) => flux.length === 1) || total === 0)
    return projectOn([0, 0, 1], moments, total);
  const lepton = [0, 1, 2].map((k) =>
    own.reduce((sum, [name], i) => sum + LEPTON_SIGN[name] * fluxes[i][k], 0),
  );
  const longest = fluxes[sizes.indexOf(Math.max(...sizes))];
  const usual = projectOn(Math.hypot(...lepton) > NO_FLUX * total ? lepton : longest, moments, total);
  if (!usual.change) return usual;
  // Where parallel fluxes all but cancel, the table's rounding turns the lepton-number flux off their line.
  const parallel = projectOn(longest, moments, total);
  return parallel.dropped < PARALLEL && !parallel.change ? parallel : usual;
}
