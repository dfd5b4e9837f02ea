// The paper's E = P/chi as a matrix closure, and small corrections to it. The tests and the benchmark share them.

export function correctedClosures({ quantumClosure, fieldClosure, add, scale, cross, dot, norm }) {
  const traceless = (v) => ({ trace: 0, x: v.x, y: v.y, z: v.z });
  const paper = (m) => scale(1 / m.bulbEddingtonFactor, m.P);
  /** One-moment's E less two-moment's. */
  const lag = (m) => add(scale(1 / m.bulbFluxFactor, m.F), scale(-1 / m.bulbEddingtonFactor, m.P));
  const axis = ({ hamiltonian: { h0, hE } }) => {
    const A = { trace: 0, x: h0.x + hE.x, y: h0.y + hE.y, z: h0.z + hE.z };
    return scale(1 / norm(A), A);
  };
  const corrected = (name, size, correction) =>
    quantumClosure({
      name,
      parameters: { size: { default: size } },
      energyDensity: (m, params) => add(paper(m), scale(params.size, correction(m))),
    });
  const closures = [
    quantumClosure({ name: "paper", energyDensity: paper }),
    corrected("blend", 0.1, lag),
    corrected("damped", 0.1, (m) => cross(axis(m), lag(m))),
    corrected("aligned", 0.1, (m) => traceless(scale(dot(m.F, lag(m)), m.F))),
    corrected("purity", 0.1, (m) => traceless(scale((1 - m.cosThetaMax) * dot(m.F, m.F), m.F))),
    corrected("by-energy", 0.3, (m) => scale(m.antineutrino ? -5 / (5 + m.energyMeV) : 1, lag(m))),
    corrected("flavour-axis", 0.2, (m) => ({ trace: 0, x: 0, y: 0, z: lag(m).z })),
    quantumClosure({ name: "flux-only", energyDensity: (m) => scale(1 / m.bulbFluxFactor, m.F) }),
    // chi = (P/F)^2, as for a single beam.
    quantumClosure({
      name: "from-traces",
      energyDensity: ({ P }) => scale(1 / (P.trace * P.trace), P),
    }),
    // Each mode is corrected by the strength-weighted mean of the lag.
    fieldClosure({
      name: "mean-field",
      energyDensity(field, E) {
        const { F, P, bulbFluxFactor: f, bulbEddingtonFactor: chi } = field;
        const [ofF, ofP] = [F, P].map((moment) => field.selfInteraction(moment));
        for (const part of ["trace", "x", "y", "z"]) {
          const mean = part === "trace" ? 0 : (ofF[part] / f[0] - ofP[part] / chi[0]) / norm(ofF);
          for (let m = 0; m < field.modes; m++) E[part][m] = P[part][m] / chi[m] + 0.02 * mean;
        }
      },
    }),
  ];
  return Object.fromEntries(closures.map((closure) => [closure.name, closure]));
}
