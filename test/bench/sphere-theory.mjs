// node test/bench/sphere-theory.mjs [COUNT]. The reference's linear theory on the sphere, against that on the axis. Both
// are run as in a survey, with the cross-check.

import { isCrossed, leptonDistribution } from "../../dist/testbeds/box/physics/lepton-number.js";
import { buildBoxModel } from "../../dist/testbeds/box/physics/model.js";
import { sidesOf } from "../../dist/testbeds/box/physics/sphere-sides.js";
import { referenceTheories } from "../../dist/testbeds/box/solving/stability/theories.js";
import { drawFrom, randomState, shallowStates } from "../box/random-states.mjs";
import { randomSphereState, shallowSphereStates } from "../box/sphere-states.mjs";
import { printTable } from "./timing.mjs";

const count = Number(process.argv[2] ?? 60);
const draw = drawFrom(2);

function drawn(random, crossed, wanted) {
  const states = [];
  while (states.length < wanted) {
    const state = random(draw);
    if (isCrossed(buildBoxModel(state)) === crossed) states.push(state);
  }
  return states;
}

function milliseconds(states) {
  const began = process.cpuUsage();
  referenceTheories({
    problem: {},
    states: states.map(({ species }) => species),
    reference: { certify: true },
  });
  const { user, system } = process.cpuUsage(began);
  return (user + system) / 1000 / states.length;
}

/** The least of three turns, which the two geometries take one after the other. */
function row(label, ...lists) {
  const turns = [0, 1, 2].map(() => lists.map(milliseconds));
  const [axis, sphere] = lists.map((_, i) => Math.min(...turns.map((turn) => turn[i])));
  return [label, axis, sphere, sphere / axis];
}

const leptonOf = (state) => leptonDistribution(buildBoxModel(state), 2001).leptonPerCm;
function depthOf(state) {
  const { greaterPerCm, lesserPerCm } = sidesOf(buildBoxModel(state));
  return lesserPerCm / greaterPerCm;
}

printTable(
  `The reference's linear theory, on ${count} max-entropy states`,
  ["States", "CPU-ms on the axis", "On the sphere", "Ratio"],
  [
    row("a crossing", drawn(randomState, true, count), drawn(randomSphereState, true, count)),
    row(
      "0.3% deep",
      shallowStates(draw, count, 0.003, leptonOf),
      shallowSphereStates(draw, count, 0.003, depthOf),
    ),
    row("no crossing", drawn(randomState, false, 10 * count), drawn(randomSphereState, false, 10 * count)),
  ],
);
