import { describe, expect, test } from "vitest";
import { numberPotentialPerCm } from "../../src/physics/constants.ts";
import { cross } from "../../src/physics/flavour.ts";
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
const helicities = (number, f) => stateOf({ nue: linear(number, f), nuebar: linear(number, -f) });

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
    const populations = [1.3, -0.9, 0.4].map((potentialPerCm) => ({ potentialPerCm }));
    const directions = sphere(2, 3);
    const rays = populations.flatMap((population, p) =>
      directions.map(({ velocity }, j) => ({ population, velocity, z: Math.sin(1 + p + j * j) })),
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
      for (const [row, { x, y }] of raySources(populations, directions, rho, [term]).flat().entries()) {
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

  test("a term that turns the helicities apart gives the flavour pendulum's rate, sqrt(w (2 mu - w))", () => {
    const mu = numberPotentialPerCm(NUMBER);
    const w = mu / 10;
    const rate = ({ antineutrino }) => (antineutrino ? -w : w);
    const splitting = {
      source:
        ({ populations, rho }) =>
        (p, n) =>
          cross({ x: 0, y: 0, z: rate(populations[p]) }, rho[p][n]),
      linearised: (rays) => (i, j) => ({ re: i === j ? rate(rays[i].population) : 0, im: 0 }),
    };
    const found = rayGrowth(raysOf(helicities(NUMBER, 0), 4), [0], [...TERMS, splitting]);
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
