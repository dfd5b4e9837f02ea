// Puts the species of a case in its geometry. On the axis, fluxes that are vectors are projected. On the sphere they
// are kept, beside the projection that a contestant gets if it knows only z.

import {
  ALONG_Z,
  add3,
  dot3,
  frameAlong,
  length3,
  scale3,
  type Triple,
  unit3,
} from "../../../physics/space.ts";
import type { SpeciesName } from "../../../physics/species.ts";
import { grouped } from "../physics/groups.ts";
import { crossingsOf } from "../physics/lepton-number.ts";
import { buildBoxModel } from "../physics/model.ts";
import type {
  AngularShape,
  BoxGroup,
  BoxProblem,
  BoxSpecies,
  Geometry,
  SphereShape,
} from "../physics/problem.ts";
import { linearProblem } from "../physics/question.ts";
import { fluxFactorOf, onAxis, projectedOn } from "../physics/sphere.ts";
import { SETTLED_RATE } from "../solving/stability/dispersion.ts";
import { type Beam, crossingChange } from "./sphere-crossing.ts";

type Given = Omit<BoxSpecies, "angular" | "sphere"> & { angular: AngularShape | SphereShape };

/** The species as a suite or a table gives them. A flux factor is a number, along z, or a vector. */
export type GivenSpecies = Partial<Record<SpeciesName, Given>>;
export type GivenGroup = Omit<BoxGroup, "species"> & { species: GivenSpecies };
/** A case that gives any energy or opacity has groups. */
export type GivenNeutrinos = GivenSpecies | GivenGroup[];

export type Placed = Pick<
  BoxProblem,
  "species" | "groups" | "geometry" | "dropped_flux_share" | "crossing_change"
>;

type Species = BoxProblem["species"];

const LEPTON_SIGN: Record<SpeciesName, number> = { nue: 1, nuebar: -1, nux: -1, nuxbar: 1 };
/** A flux under this share of the species' own is rounding, and has no direction. */
const NO_FLUX = 1e-12;
/** Parallel fluxes that are written to three digits have up to this share across their line. */
export const PARALLEL = 2e-3;

/** Each species of each group. */
const entriesOf = (given: GivenNeutrinos): [string, Given][] =>
  Array.isArray(given) ? given.flatMap(({ species }) => Object.entries(species)) : Object.entries(given);

export const hasVectors = (given: GivenNeutrinos): boolean =>
  entriesOf(given).some(([, { angular }]) => "flux_factor" in angular && Array.isArray(angular.flux_factor));

/** The neutrinos as a problem holds them, once each group's species have been placed. */
const placedBy = (given: GivenNeutrinos, place: (species: GivenSpecies) => Species): Placed =>
  Array.isArray(given)
    ? grouped(given.map((group) => ({ ...group, species: place(group.species) })))
    : { species: place(given) };

function onSphere(given: Given): BoxSpecies {
  const { number_density_cm3, angular } = given;
  const own = (sphere: SphereShape): BoxSpecies => ({ ...given, angular: angular as AngularShape, sphere });
  if (!("flux_factor" in angular)) return own(angular);
  const { kind, flux_factor: f } = angular;
  // What a table gives as the flux of an absent species means nothing.
  return own({ kind, flux_factor: !(number_density_cm3 > 0) ? [0, 0, 0] : Array.isArray(f) ? f : [0, 0, f] });
}

/** The state on the sphere, beside its projection on an axis. */
const along = (given: GivenNeutrinos, axis: Triple): Placed =>
  placedBy(given, (species) => {
    const whole = Object.entries(species).map(([name, own]) => [name, onSphere(own)]);
    return projectedOn(Object.fromEntries(whole), axis);
  });

/** A species' signed share of G, with its flux factor. */
const beamsOf = (given: GivenNeutrinos): Beam[] =>
  entriesOf(given).map(([name, own]) => ({
    number: LEPTON_SIGN[name as SpeciesName] * own.number_density_cm3,
    fluxFactor: fluxFactorOf(onSphere(own).sphere as SphereShape),
  }));

const fluxOf = ({ number, fluxFactor }: Beam): Triple => scale3(number, fluxFactor);
const summed = (fluxes: Triple[]): number => fluxes.reduce((sum, flux) => sum + length3(flux), 0);

/** The share of the species' summed flux that lies across an axis. */
function droppedShare(beams: Beam[], axis: Triple): number {
  const fluxes = beams.map(fluxOf);
  return summed(fluxes.map((flux) => add3(flux, axis, -dot3(flux, axis)))) / (summed(fluxes) || 1);
}

/** The direction of the lepton-number flux, and that of the largest flux of any species. */
function axesOf(given: GivenNeutrinos, beams: Beam[]): [lepton: Triple, longest: Triple] {
  const fluxes = beams.map(fluxOf);
  const lepton = fluxes.reduce((sum, flux) => add3(sum, flux));
  const longest = beams.reduce((a, b) => (length3(fluxOf(b)) > length3(fluxOf(a)) ? b : a)).fluxFactor;
  // A gaussian or a table stays as it is only on +z.
  const pointsUp = entriesOf(given).some(([, { angular }]) => ["gaussian", "table"].includes(angular.kind));
  const axisOf = (flux: Triple): Triple => unit3(pointsUp && flux[2] < 0 ? scale3(-1, flux) : flux);
  return [axisOf(length3(lepton) > NO_FLUX * summed(fluxes) ? lepton : longest), axisOf(longest)];
}

function projection(
  given: GivenNeutrinos,
  beams: Beam[],
  axis: Triple,
): Placed & { dropped_flux_share: number } {
  const placed = {
    ...onAxis(along(given, axis)),
    dropped_flux_share: droppedShare(beams, axis),
  };
  // The G of linear shapes is symmetric about the lepton-number flux, so it loses nothing.
  const isLinear = entriesOf(given).every(([, { angular }]) =>
    ["isotropic", "linear"].includes(angular.kind),
  );
  if (placed.dropped_flux_share <= NO_FLUX || isLinear) return placed;
  const frame = frameAlong(axis);
  const change = crossingChange(
    beams.map(({ number, fluxFactor }) => ({
      number,
      fluxFactor: frame.map((unit) => dot3(fluxFactor, unit)) as Triple,
    })),
    crossingsOf(buildBoxModel(linearProblem(placed))),
  );
  // A converged rate may be off by this much anyway.
  return Math.abs(change) > SETTLED_RATE
    ? { ...placed, crossing_change: Number(change.toPrecision(3)) }
    : placed;
}

/** Vectors are projected on the lepton-number flux of all the groups together. */
export function placeIn(geometry: Geometry, given: GivenNeutrinos): Placed {
  if (!hasVectors(given))
    return geometry === "axis"
      ? placedBy(given, (species) => species as Species)
      : { geometry, ...along(given, ALONG_Z) };
  const beams = beamsOf(given);
  const [lepton, longest] = axesOf(given, beams);
  if (geometry === "sphere")
    return { geometry, ...along(given, lepton), dropped_flux_share: droppedShare(beams, lepton) };
  const usual = projection(given, beams, lepton);
  if (!usual.crossing_change) return usual;
  // Where parallel fluxes all but cancel, the table's rounding turns the lepton-number flux off their line.
  const parallel = projection(given, beams, longest);
  return parallel.dropped_flux_share < PARALLEL && !parallel.crossing_change ? parallel : usual;
}

/** The geometry of a case that names none. */
export const usualGeometry = (given: GivenNeutrinos): Geometry => (hasVectors(given) ? "sphere" : "axis");
