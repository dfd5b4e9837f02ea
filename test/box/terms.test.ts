import { describe, expect, test } from "vitest";
import { CM_PER_KM, numberPotentialPerCm, vacuumFrequency } from "../../src/physics/constants.ts";
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { Layout } from "../../src/testbeds/box/physics/layout.ts";
import { CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { directionsOf, stateOf } from "../../src/testbeds/box/physics/state.ts";
import { TERMS } from "../../src/testbeds/box/physics/terms/index.ts";
import { turningFrame } from "../../src/testbeds/box/physics/terms/turning-frame.ts";
import { rayGrowth, raySources, raysOf } from "../twins/box-rays.ts";

const linear = (number_density_cm3, flux_factor) => ({
  number_density_cm3,
  angular: { kind: "linear", flux_factor },
});
const helicities = (number, f) =>
  stateOf({ species: { nue: linear(number, f), nuebar: linear(number, -f) } });

const sphere = (angles, azimuths) =>
  directionsOf(angles).flatMap(({ velocity: [v], weight }) =>
    Array.from({ length: azimuths }, (_, a) => {
      const [sine, phi] = [Math.sqrt(1 - v * v), (2 * Math.PI * (a + 0.5)) / azimuths];
      return { velocity: [sine * Math.cos(phi), sine * Math.sin(phi), v], weight: weight / azimuths };
    }),
  );

test.each([...TERMS, turningFrame({ omegaPerCm: 0.7, kPerCm: -1.3 })].map((term, i) => [i, term]))(
  "the linearisation of term %i is the derivative of its source, for three populations on the sphere",
  (_, term) => {
    const populations = [1.3, -0.9, 0.4].map((potentialPerCm, p) => ({
      potentialPerCm,
      absorptionPerCm: { electron: 0.3 + p, heavy: 0.1 * p },
      scatteringPerCm: 0.7 / (1 + p),
      vacuumPerCm: { x: 0, z: 0.2 - 0.3 * p },
      matterPerCm: 0.6,
    }));
    const equilibrium = populations.map(() => ({ trace: Array(6).fill(1), z: Array(6).fill(0.5) }));
    const directions = sphere(2, 3);
    const rays = populations.flatMap((population, p) =>
      directions.map((direction, j) => ({ population, ...direction, z: Math.sin(1 + p + j * j) })),
    );
    const omega = term.linearised(rays);
    const nudge = 1e-8;
    for (const column of rays.keys()) {
      const rho = populations.map((own) =>
        rays
          .filter(({ population }) => population === own)
          .map((ray) => ({ trace: 1, x: ray === rays[column] ? nudge : 0, y: 0, z: ray.z })),
      );
      // With S = x - iy, dS/dt = -i Omega S gives dx/dt = Im Omega and dy/dt = Re Omega.
      for (const [row, { x, y }] of raySources(populations, directions, rho, [term], equilibrium)
        .flat()
        .entries()) {
        expect(x / nudge).toBeCloseTo(omega(row, column).im, 6);
        expect(y / nudge).toBeCloseTo(omega(row, column).re, 6);
      }
    }
  },
);

// Emu's Fiducial test grows at 64.934/ns at |k| = 2.851/cm, by fowdr.
describe("the terms hold states that the fast paths do not", () => {
  const NUMBER = 4.89e32;
  const perNs = (rays, k) =>
    CM_PER_NS *
    Math.max(
      ...[1, -1].map((sign) =>
        rayGrowth(
          rays,
          k.map((own) => sign * own),
        ),
      ),
    );

  test("fluxes at right angles grow at Fiducial's rate over sqrt2, along their difference", () => {
    const rays = helicities(NUMBER, 0).populations.flatMap((population, p) =>
      sphere(6, 10).map(({ velocity, weight }) => ({
        population,
        velocity,
        weight,
        z: weight * (1 + velocity[2 - p]),
      })),
    );
    expect(perNs(rays, [0, -2.851 / 2, 2.851 / 2]) / (64.934 / Math.SQRT2)).toBeCloseTo(1, 3);
  });

  test("two groups with flux factors of 1/3 and 1/15 grow as one group with their mean", () => {
    const rays = [1 / 3, 1 / 15].flatMap((f) => raysOf(helicities(NUMBER / 2, f), 16));
    // G is 0.6 of Fiducial's, and so are the rate and the wavenumber.
    expect(perNs(rays, [0.6 * 2.851]) / (0.6 * 64.934)).toBeCloseTo(1, 4);
  });

  test("the inverted ordering gives the flavour pendulum's rate, sqrt(w (2 mu - w))", () => {
    const mu = numberPotentialPerCm(NUMBER);
    const w = mu / 10;
    const mixing = { delta_m2_eV2: (-w * CM_PER_KM) / vacuumFrequency(1, 10), theta_rad: 0 };
    const species = { nue: linear(NUMBER, 0), nuebar: linear(NUMBER, 0) };
    const found = rayGrowth(raysOf(stateOf({ ...grouped([{ energy_MeV: 10, species }]), mixing }), 4), [0]);
    expect(found / Math.sqrt(w * (2 * mu - w))).toBeCloseTo(1, 10);
  });
});

test("a layout gives every number of every cell a place of its own, whatever the count of populations", () => {
  const layout = new Layout({ populations: Array(6) }, 5);
  const variables = layout.variables(3);
  const numbers = Float64Array.from({ length: 3 * layout.fieldSize }, (_, i) => i);
  const places = variables.flatMap((variable) => {
    const own = Array.from({ length: 5 }, (_, cell) => layout.indexOf(variable, cell));
    const values = layout.field(numbers, variable.moment)[variable.part];
    expect([...layout.along(values, variable.population)]).toEqual(own);
    return own;
  });
  expect(places.sort((a, b) => a - b)).toEqual([...numbers]);
});
