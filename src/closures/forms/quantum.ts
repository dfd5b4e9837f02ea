import { blankField, type Matrix, type MatrixField, matrixAt, PARTS } from "../../physics/flavour.ts";
import {
  type Closure,
  checked,
  type Described,
  type Parameter,
  type Parameters,
  type QuantumInput,
  type Values,
} from "../closure.ts";
import { type CallDescription, input, result, type Structure } from "./call.ts";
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

const mode: Structure = {
  name: "mode",
  about: `One mode, scaled so that the trace of F is 1. Antineutrinos come conjugated, with the vacuum term negated.
    P is NaN in a one-moment closure. hE is built from F / bulb_flux_factor.`,
  members: {
    radius_km: input("number", [], (at: QuantumInput) => at.radiusKm),
    cos_theta_max: input("number", [], (at: QuantumInput) => at.cosThetaMax),
    bulb_flux_factor: input("number", [], (at: QuantumInput) => at.bulbFluxFactor),
    bulb_eddington_factor: input("number", [], (at: QuantumInput) => at.bulbEddingtonFactor),
    energy_MeV: input("number", [], (at: QuantumInput) => at.energyMeV),
    F: input("matrix", [], (at: QuantumInput) => at.F),
    P: input("matrix", [], (at: QuantumInput) => at.P),
    h0: input("matrix", [], (at: QuantumInput) => at.hamiltonian.h0),
    hE: input("matrix", [], (at: QuantumInput) => at.hamiltonian.hE),
    hF: input("matrix", [], (at: QuantumInput) => at.hamiltonian.hF),
    antineutrino: input("flag", [], (at: QuantumInput) => Number(at.antineutrino)),
  },
};

const call: CallDescription<QuantumInput, MatrixField> = {
  routines: {
    mode_energy_density: {
      about: "Sets E of one mode.",
      takes: { mode, E: result("matrix", ["n"], (E: MatrixField) => E) },
    },
  },
  rule(ask, _, moments = 2) {
    const E = blankField(1);
    const rule = (at: QuantumInput, params: Values): Matrix => {
      ask(at, E, params, 1);
      return matrixAt(E, 0);
    };
    return { form: "quantum", moments, rule };
  },
};

/** Its calls for all the modes at one radius are kept as one. */
export const quantumForm: Form<Closure & { form: "quantum" }, QuantumInput[]> = {
  home: "bulb",
  calls: [call],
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
