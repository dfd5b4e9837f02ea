# The states are random, from node scripts/draw-states.mjs 3 198 sphere. docs/reference/surveys.md gives their ranges.
version: 1
name: sphere-survey
description: Linear theory in 198 random states with flux vectors, at every wavevector
testbed: box

cases:
  - id: sphere-survey
    states: { file: sphere-survey/states.csv }
    evolve: false
    closures: [minerbo, traced-entropy, shared-ellipsoid]
