import { deserialize, serialize } from "node:v8";
import { Worker } from "node:worker_threads";
import { describe, expect, test } from "vitest";
import { largest } from "../../src/numerics/series.ts";
import { reportLostHelper } from "../../src/numerics/thread-team.ts";
import { packagePath } from "../../src/package-root.ts";
import * as layout from "../../src/testbeds/bulb/multi-angle/layout.ts";
import { QuaternionEvolution } from "../../src/testbeds/bulb/multi-angle/quaternion.ts";
import { multiAngleBytes, solveMultiAngle } from "../../src/testbeds/bulb/multi-angle/solve.ts";
import { buildModel } from "../../src/testbeds/bulb/physics/model.ts";
import { apart, far, msw, multiAngle, raySettings, small, vary } from "../cases.ts";
import { PlainStage } from "../twins/plain-stage.ts";

const tight = { tolerance: 1e-9 };
const evolutionOf = (problem, angles, Kind = QuaternionEvolution) => {
  const model = buildModel(problem);
  const evolution = new Kind(
    model,
    { angles, modes: model.modes, windowed: false, threads: 1 },
    1,
    problem.radii.start_km,
  );
  evolution.openLeg({ position: problem.radii.start_km, step: 1 }, problem.radii.end_km);
  return evolution;
};

/** Equal steps, with no control. */
function stepped(evolution, from, length, steps) {
  for (let i = 0; i < steps; i++) {
    evolution.attempt(from + (i * length) / steps, length / steps);
    evolution.accept();
  }
  return evolution.lastingState();
}

describe("two ways to the same answer", () => {
  const varied = vary(small, {
    beta: [1, 0, 0.5, 2],
    matter: { kind: "power-law", density_g_cm3: 1e4, at_km: 10, index: 2, ye: 0.5 },
  });

  test.each([
    ["the angles parameterization", { parameterization: "angles" }],
    ["stepping every energy", { method: "direct" }],
  ])("%s agrees with the default in every moment and channel", (_, settings) => {
    const [ours, theirs] = [tight, { ...tight, ...settings }].map(
      (more) => multiAngle(varied, 21, more).solution,
    );
    expect(ours.onsetKm).toBeLessThan(17);
    expect(apart(ours.snapshots, theirs.snapshots)).toBeLessThan(1e-5);
    for (const [name, values] of Object.entries(ours.track)) {
      expect(apart(values, theirs.track[name]), name).toBeLessThan(
        1e-5 * Math.max(1, largest(values.map(Math.abs))),
      );
    }
  });

  test("the angles survive repeated full swaps", () => {
    const problem = vary(msw, {
      mixing: { delta_m2_eV2: 1e-3, theta_rad: Math.PI / 4 },
      matter: { kind: "none" },
      bulb_radius_km: 1e-4,
    });
    const { probeProbability, solution, model } = multiAngle(problem, 2, {
      ...tight,
      parameterization: "angles",
    });
    const vacuum = solution.trackKm.map((r) => Math.sin((model.omega[0] * (r - 10)) / 2) ** 2);
    expect(largest(vacuum)).toBeGreaterThan(0.9999);
    expect(apart(probeProbability[0], vacuum)).toBeLessThan(1e-6);
  });

  test("the SIMD kernel and its plain twin take the same steps, to rounding", () => {
    class Plain extends QuaternionEvolution {
      run(task) {
        if (task >= layout.PRIME) return super.run(task);
        this.memory.setInt(layout.TASK, task);
        new PlainStage(this.memory.ints, this.memory.numbers).run(3);
      }
    }
    const [simd, plain] = [QuaternionEvolution, Plain].map((Kind) => evolutionOf(varied, 19, Kind));
    expect(apart(stepped(simd, 11, 0.2, 50), stepped(plain, 11, 0.2, 50))).toBeLessThan(1e-12);
    expect(plain.attempt(11.2, 0.01) / simd.attempt(11.2, 0.01)).toBeCloseTo(1, 6);
  });
});

test("the kernel's Cash-Karp has order 5", () => {
  const [coarse, fine, exact] = [800, 1600, 12800].map((steps) =>
    stepped(evolutionOf(small, 8), 11, 1, steps),
  );
  expect(Math.abs(Math.log2(apart(coarse, exact) / apart(fine, exact)) - 5)).toBeLessThan(0.15);
});

test("the output sampling changes no bit of the state, and not the onset", () => {
  const [few, many] = [2, 5001].map(
    (samples) => multiAngle(vary(small, { radii: { samples } }), 40).solution,
  );
  expect(few.snapshots).toEqual(many.snapshots);
  expect([few.onsetKm, few.steps]).toEqual([many.onsetKm, many.steps]);
});

test("working memory grows with the modes, and not with the samples", () => {
  const bytes = (problem, angles) => evolutionOf(problem, angles).memory.team.memory.buffer.byteLength;
  expect(bytes(vary(far, { radii: { samples: 100_001 } }), 400)).toBe(bytes(far, 400));
  expect(bytes(far, 4000) / bytes(far, 400)).toBeCloseTo(10, 0);
  // What limits and forecasts count on is what is taken, but for rounding up to whole pages.
  const promised = multiAngleBytes(buildModel(far), raySettings(far, 400, { method: "direct" }));
  expect(Math.abs(bytes(far, 400) - promised)).toBeLessThan(2 * 65536);
});

test("a swap conserves the lepton number along the vacuum direction when there is no matter", () => {
  const { leptonNumber, solution } = multiAngle(small, 40);
  expect(
    apart(
      leptonNumber,
      leptonNumber.map(() => leptonNumber[0]),
    ),
  ).toBeLessThan(1e-6 * Math.sqrt(solution.steps));
});

test.each([{}, { method: "direct" }, { parameterization: "angles" }])(
  "going on from a checkpoint gives the same bits: %j",
  (more) => {
    const settings = raySettings(small, 9, more);
    const saved = [];
    const whole = solveMultiAngle(small, settings, {
      onLeg: (checkpoint) => saved.push(serialize(checkpoint())),
    });
    for (const bytes of [saved[0], saved[Math.floor(saved.length / 3)], saved.at(-1)]) {
      expect(solveMultiAngle(small, settings, { resume: deserialize(bytes) })).toEqual(whole);
    }
  },
);

describe("threads", () => {
  const module = JSON.stringify(new URL(`file://${packagePath("dist/numerics/thread-team.js")}`).href);
  const settings = raySettings(small, 203);
  /** A thread that is already waiting for its team, as the solve blocks this one. */
  const helper = async (body) => {
    const code = `const { parentPort } = require("node:worker_threads");
      import(${module}).then(({ help }) => { parentPort.once("message", (team) => { ${body} }); parentPort.postMessage("ready"); });`;
    const worker = new Worker(code, { eval: true, execArgv: [] });
    const next = () => new Promise((resolve) => worker.once("message", resolve));
    await next();
    return { worker, answer: next() };
  };

  test.each([2, 3, 4])("%i threads give the bits of one", async (threads) => {
    const helpers = await Promise.all(
      Array.from({ length: threads - 1 }, () => helper("parentPort.postMessage(help(team))")),
    );
    const onTeam = (team) => {
      for (const { worker } of helpers) worker.postMessage(team);
    };
    expect(solveMultiAngle(small, settings, { threads, onTeam })).toEqual(solveMultiAngle(small, settings));
    const shares = await Promise.all(helpers.map(({ answer }) => answer));
    expect(Math.max(...shares)).toBeGreaterThan(0);
  });

  test("a helper that joins and never works costs nothing", () => {
    const onTeam = (team) => Atomics.add(new Int32Array(team.memory.buffer, team.signalsAt), 4, 1);
    expect(solveMultiAngle(small, settings, { threads: 2, onTeam })).toEqual(
      solveMultiAngle(small, settings),
    );
  });

  test("a helper that dies inside its share fails the solve, and does not hang it", async () => {
    // Scratch space beyond the memory makes the helper's kernel trap on its first share.
    const { worker } = await helper("try { help({ ...team, scratchAt: [0, 2 ** 31] }); } catch {}");
    const onTeam = (team) => {
      worker.postMessage(team);
      reportLostHelper(team);
    };
    expect(() => solveMultiAngle(far, raySettings(far, 800), { threads: 2, onTeam })).toThrow(
      /helping thread died/,
    );
  });
});
