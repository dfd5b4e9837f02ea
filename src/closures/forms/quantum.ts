import { type Matrix, PARTS } from "../../physics/flavour.ts";
import {
  type Closure,
  checked,
  type Described,
  type Parameter,
  type Parameters,
  type QuantumInput,
  type Values,
} from "../closure.ts";
import type { Form } from "./form.ts";

interface QuantumRule<P extends Parameters> {
  /** 1 evolves F alone. 2, the default, evolves F and P. */
  moments?: 1 | 2;
  energyDensity(mode: QuantumInput, params: Values<P>): Matrix;
}

/** E of one mode at a time, from its matrices, energy, radius and Hamiltonian. */
export function quantumClosure<P extends Parameters = Record<never, Parameter>>(
  definition: Described<P> & QuantumRule<P>,
): Closure {
  const { energyDensity, moments = 2, ...described } = definition;
  return checked({ ...described, form: "quantum", moments, rule: energyDensity });
}

/** Its calls for all the modes at one radius are kept as one. */
export const quantumForm: Form<Closure & { form: "quantum" }, QuantumInput[]> = {
  home: "bulb",
  rule: {
    checks: "bulb",
    recording(closure, keeper) {
      let sweep: { question: QuantumInput[]; answer: number[] } | undefined;
      let [modes, wasAntineutrino] = [0, true];
      const rule = (at: QuantumInput, params: Values): Matrix => {
        if (wasAntineutrino && !at.antineutrino) {
          sweep = keeper.wants(30 * modes) ? { question: [], answer: [] } : undefined;
          if (sweep) keeper.keep(sweep);
          modes = 0;
        }
        modes++;
        wasAntineutrino = at.antineutrino;
        sweep?.question.push(structuredClone(at));
        const E = closure.rule(at, params);
        sweep?.answer.push(...PARTS.map((part) => E?.[part]));
        return E;
      };
      return { ...closure, rule };
    },
    answerTo: (modes, closure, params) =>
      modes.map((mode) => closure.rule(mode, params)).flatMap((E) => PARTS.map((part) => E[part])),
  },
};
