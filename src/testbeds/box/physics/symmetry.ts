// The symmetry of a state about the box. The seed is the same in every direction, so an evolution keeps that symmetry
// for ever, and holds no wave that breaks it. Where all populations turn alike, only G need have it. Otherwise every
// species in every group must, and emission, which has the shape of the start or none, then has it too.

import { add3, cross3, dot3, frameAlong, length3, type Triple, unit3 } from "../../../physics/space.ts";
import { leptonToward } from "./lepton-number.ts";
import { type Lobe, toward } from "./sphere.ts";
import { lobesOf, type State, sphereDirectionsOf, startingTensors } from "./state.ts";
import { turnsAlike } from "./terms/index.ts";

export interface Symmetry {
  /** Any turn about the box, a reflection in one plane that holds the box, or neither. */
  kind: "axis" | "mirror" | "none";
  /** Right-handed unit vectors that turn with the state. The third is the box, and the second is a mirror's normal. */
  frame: [Triple, Triple, Triple];
}

/** As a share of all the neutrinos, a difference in G that rounding can explain. */
const ROUNDING = 1e-12;
/** Vectors at a smaller angle than this span no plane. */
const PARALLEL = 1e-9;
const PROBES = sphereDirectionsOf(3, 4, [0.3, -0.5, 0.8]).map(({ velocity }) => velocity as Triple);

/** The directions that the state singles out: the lepton flux, and then each species' axis. */
export function axesOf(state: State): Triple[] {
  const flux = startingTensors(state).reduce<Triple>(
    (sum, { z }, p) => add3(sum, [z[1], z[2], z[3]], state.populations[p].potentialPerCm),
    [0, 0, 0],
  );
  const all = state.populations.flatMap((own) => Object.values(lobesOf(own)).map(({ axis }) => axis));
  const lobes = [...new Map(all.map((axis) => [String(axis), axis])).values()];
  return length3(flux) > ROUNDING * state.totalPotentialPerCm ? [unit3(flux), ...lobes] : lobes;
}

const lobesPresent = ({ populations }: State): Lobe[] =>
  populations.flatMap((own) => [
    ...(own.electronShare > 0 ? [lobesOf(own).electron] : []),
    ...(own.electronShare < 1 && own.numberCm3 > 0 ? [lobesOf(own).heavy] : []),
  ]);

type Move = (velocity: Triple) => Triple;

function keepsLobe(lobe: Lobe, move: Move): boolean {
  const top = 1 + toward(lobe, lobe.axis);
  return [lobe.axis, ...PROBES].every(
    (v) => Math.abs(toward(lobe, v) - toward(lobe, move(v))) <= ROUNDING * top,
  );
}

/** Whether a state is the same after a turn or a reflection. It is also read on each axis, where a narrow beam would lie. */
function keeps(state: State, axes: Triple[], move: Move): boolean {
  if (!turnsAlike(state)) return lobesPresent(state).every((lobe) => keepsLobe(lobe, move));
  return [...axes, ...PROBES].every((velocity) => {
    const [own, moved] = [velocity, move(velocity)].map((v) => leptonToward(state, v));
    return Math.abs(own - moved) <= ROUNDING * (state.totalPotentialPerCm + Math.abs(own));
  });
}

/** Whether every species of a state on the sphere is the same in all directions. */
export function isIsotropic(state: State): boolean {
  return lobesPresent(state).every((lobe) => keepsLobe(lobe, () => lobe.axis));
}

export function symmetryAbout(state: State, direction: Triple): Symmetry {
  const [axes, along] = [axesOf(state), unit3(direction)];
  const frames = axes
    .map((axis) => cross3(along, axis))
    .filter((normal) => length3(normal) > PARALLEL)
    .map((normal): Symmetry["frame"] => [cross3(unit3(normal), along), unit3(normal), along]);
  const [frame = frameAlong(along)] = frames;
  // No multiple of one radian is a whole turn, so only a G that is the same all the way round is kept by it.
  const turned = (v: Triple): Triple =>
    add3(add3(v, cross3(along, v), Math.sin(1)), cross3(along, cross3(along, v)), 1 - Math.cos(1));
  if (keeps(state, axes, turned)) return { kind: "axis", frame };
  const mirror = frames.find(([, normal]) =>
    keeps(state, axes, (v) => add3(v, normal, -2 * dot3(v, normal))),
  );
  return mirror ? { kind: "mirror", frame: mirror } : { kind: "none", frame };
}
