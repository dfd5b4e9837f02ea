// A case's energy groups, and their sum.

import { add3, scale3, type Triple } from "../../../physics/space.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { BoxGroup, BoxProblem, BoxSpecies, Contents } from "./problem.ts";
import { distributionOf, legendreMoments } from "./shapes.ts";
import { fluxOf } from "./sphere.ts";

/** One species in all its groups. If their shapes differ, the sum takes the shape of maximum entropy that has their flux. */
function summed(all: BoxSpecies[]): BoxSpecies {
  const number = all.reduce((sum, own) => sum + own.number_density_cm3, 0);
  const present = all.filter((own) => own.number_density_cm3 > 0);
  const shapeOf = ({ angular, sphere }: BoxSpecies): string => JSON.stringify([angular, sphere]);
  const [{ angular, sphere } = all[0]] = present;
  if (new Set(present.map(shapeOf)).size < 2)
    return { number_density_cm3: number, angular, ...(sphere && { sphere }) };
  const alongAxis = (own: BoxSpecies): number =>
    own.number_density_cm3 * legendreMoments(distributionOf(own.angular), 2)[1];
  const flux = present.reduce<Triple>((sum, own) => add3(sum, fluxOf(own)), [0, 0, 0]);
  return {
    number_density_cm3: number,
    angular: {
      kind: "max-entropy",
      flux_factor: present.reduce((sum, own) => sum + alongAxis(own), 0) / number,
    },
    ...(sphere && { sphere: { kind: "max-entropy", flux_factor: scale3(1 / number, flux) } }),
  };
}

/** The two keys of a problem that hold some groups. */
export function grouped(groups: BoxGroup[]): Required<Pick<Contents, "species" | "groups">> {
  const entries = SPECIES_NAMES.flatMap((name) => {
    const all = groups.flatMap(({ species }) => species[name] ?? []);
    return all.length ? [[name, summed(all)]] : [];
  });
  return { species: Object.fromEntries(entries) as BoxProblem["species"], groups };
}

/** A case that names no groups has one. */
export const groupsOf = ({ species, groups }: Contents): BoxGroup[] => groups ?? [{ species }];

export const absorbs = ({ groups = [] }: Contents): boolean =>
  groups.some(({ species }) => Object.values(species).some((own) => own.absorption_per_cm));

/** What a case has beyond fast conversion, in the word that messages use. Such a case has no late state. */
export function slowTermsOf(contents: Contents): "collisions" | "mixing" | undefined {
  const collides = absorbs(contents) || contents.groups?.some((group) => group.scattering_per_cm);
  return collides ? "collisions" : contents.mixing && "mixing";
}
