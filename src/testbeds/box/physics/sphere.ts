// A state on the sphere of directions. Each species is symmetric about an axis of its own. A state also keeps its
// projection on one axis, which is what a contestant that knows only z is given.

import { ALONG_Z, dot3, length3, SPACE, scale3, type Triple, unit3 } from "../../../physics/space.ts";
import type { AngularShape, BoxProblem, BoxSpecies, Contents, SphereShape } from "./problem.ts";
import { type Distribution, distributionOf, legendreMoments } from "./shapes.ts";

/** One species' spread over the sphere. Its shape is in the cosine of the angle to `axis`. */
export interface Lobe extends Distribution {
  axis: Triple;
  shape: AngularShape;
}

export const isOnSphere = ({ species }: Pick<BoxProblem, "species">): boolean => Boolean(species.nue?.sphere);

/** The unit vector along which the box of a case on the sphere lies, once that is chosen. */
export const directionOf = ({ box }: BoxProblem): Triple => unit3(box.direction ?? ALONG_Z);

/** The same shape about its own axis. */
export function aboutAxis(given: SphereShape): Pick<Lobe, "axis" | "shape"> {
  return "flux_factor" in given
    ? { axis: unit3(given.flux_factor), shape: { ...given, flux_factor: length3(given.flux_factor) } }
    : { axis: ALONG_Z, shape: given };
}

export function lobeOf(given: SphereShape): Lobe {
  const { axis, shape } = aboutAxis(given);
  return { ...distributionOf(shape), axis, shape };
}

/** A lobe's number in a direction, over its mean on the sphere. */
export const toward = ({ at, axis }: Lobe, velocity: Triple): number => 2 * at(dot3(axis, velocity));

/** The means of v_i v_j. */
export function pressureOf(lobe: Lobe): number[][] {
  const [{ axis }, second] = [lobe, legendreMoments(lobe, 3)[2]];
  return SPACE.map((i) =>
    SPACE.map((j) => (Number(i === j) * (1 - second)) / 3 + second * axis[i] * axis[j]),
  );
}

/** The mean of v. */
export function fluxFactorOf(given: SphereShape): Triple {
  return "flux_factor" in given
    ? given.flux_factor
    : scale3(legendreMoments(distributionOf(given), 2)[1], ALONG_Z);
}

/** The flux of a species on the sphere, in 1/cm3. */
export const fluxOf = (own?: BoxSpecies): Triple =>
  own?.sphere ? scale3(own.number_density_cm3, fluxFactorOf(own.sphere)) : [0, 0, 0];

/** A shape on one axis, with the flux along that axis. */
function projectedShape(given: SphereShape, axis: Triple): AngularShape {
  if (given.kind === "isotropic" || (!("flux_factor" in given) && axis[2] === 1)) return given;
  const kind = given.kind === "linear" ? "linear" : "max-entropy";
  return { kind, flux_factor: dot3(fluxFactorOf(given), axis) };
}

function mapSpecies(
  all: BoxProblem["species"],
  change: (own: BoxSpecies) => BoxSpecies,
): BoxProblem["species"] {
  return Object.fromEntries(
    Object.entries(all).map(([name, own]) => [name, change(own)]),
  ) as BoxProblem["species"];
}

/** The same state on the sphere, with its projection taken on another unit vector. */
export const projectedOn = (species: BoxProblem["species"], axis: Triple): BoxProblem["species"] =>
  mapSpecies(species, (own) => (own.sphere ? { ...own, angular: projectedShape(own.sphere, axis) } : own));

/** Makes the same change to a problem's species and to those of each of its groups. */
function everywhere<Given extends Contents>(
  given: Given,
  change: (species: BoxProblem["species"]) => BoxProblem["species"],
): Given {
  const groups = given.groups?.map((group) => ({ ...group, species: change(group.species) }));
  return { ...given, species: change(given.species), ...(groups && { groups }) };
}

/** `projectedOn`, for a whole problem. */
export const withProjectionOn = <Given extends Contents>(given: Given, axis: Triple): Given =>
  everywhere(given, (species) => projectedOn(species, axis));

/** The projection alone, as a problem of the axis. */
export const onAxis = <Given extends Contents>(given: Given): Given =>
  everywhere(given, (species) => mapSpecies(species, ({ sphere: _, ...own }) => own));
