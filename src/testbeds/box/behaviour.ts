import type { PressureClosure } from "../../closures/closure.ts";
import { withDefaults } from "../../closures/closure.ts";
import { withoutTraceback } from "../../closures/misbehaviour.ts";
import { messageOf } from "../../errors.ts";
import { sha256 } from "../../hash.ts";
import { matrixField, setMatrix } from "../../physics/flavour.ts";

const MODES = 8;

/** A hash of a closure's P on some fixed states, which tells a baseline that the closure has changed. */
export function pressureBehaviour(closure: PressureClosure): string {
  const [E, F, P] = [0, 1, 2].map(() => matrixField(new Float64Array(4 * MODES), MODES));
  for (let m = 0; m < MODES; m++) {
    const f = 0.2 * m - 0.7;
    setMatrix(E, m, { trace: 1, x: 0.05 * m, y: 0.1, z: 0.6 });
    setMatrix(F, m, { trace: f, x: 0.05 * m * f, y: 0.1 * f + 0.02, z: 0.55 * f });
  }
  const antineutrino = Uint8Array.from({ length: MODES }, (_, m) => m & 1);
  try {
    closure.rule({ modes: MODES, E, F, antineutrino }, P, withDefaults(closure.parameters));
    return sha256(Object.values(P).join());
  } catch (error) {
    return sha256(withoutTraceback(messageOf(error)));
  }
}
