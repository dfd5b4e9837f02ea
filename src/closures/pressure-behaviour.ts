import { messageOf } from "../errors.ts";
import { sha256 } from "../hash.ts";
import { type Matrix, PARTS } from "../physics/flavour.ts";
import type { PressureClosure } from "./closure.ts";
import { withDefaults } from "./closure.ts";
import { withoutTraceback } from "./misbehaviour.ts";
import { pressuresOf } from "./pressure-batch.ts";
import { groupedStates, SPHERE, withEnergies } from "./pressure-states.ts";
import { givesTensor, tensorsOf } from "./tensor-batch.ts";

const MODES = 8;

/**
 * A hash of a closure's P on some fixed states, which tells a baseline that the closure has changed. Throws if it fails
 * on them only because its function has the wrong name.
 */
export function pressureBehaviour(closure: PressureClosure): string {
  const moments = (m: number): Matrix[] => {
    const f = 0.2 * m - 0.7;
    return [
      { trace: 1, x: 0.05 * m, y: 0.1, z: 0.6 },
      { trace: f, x: 0.05 * m * f, y: 0.1 * f + 0.02, z: 0.55 * f },
    ];
  };
  const states = Array.from({ length: MODES }, (_, m) => {
    const [E, F, partnerE, partnerF, totalE, totalF, partnerTotalE, partnerTotalF] = [0, 3, 1, 5].flatMap(
      (k) => moments((m + k) % MODES),
    );
    const sums = { totalE, totalF, partnerTotalE, partnerTotalF };
    return { E, F, partnerE, partnerF, ...sums, antineutrino: m % 2 === 1, energyMeV: 3 + 8 * m };
  });
  try {
    const params = withDefaults(closure.parameters);
    const P = pressuresOf(closure, params, states);
    if (givesTensor(closure))
      P.push(...tensorsOf(closure, params, withEnergies(groupedStates(SPHERE))).flat(2));
    return sha256(PARTS.flatMap((part) => P.map((matrix) => matrix[part])).join());
  } catch (error) {
    const mistake = closure.misnamed?.();
    if (mistake) throw new Error(mistake);
    return sha256(withoutTraceback(messageOf(error)));
  }
}
