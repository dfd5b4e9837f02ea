# The states are random, from scripts/draw-states.mjs with its defaults. docs/reference/surveys.md gives their ranges.
version: 1
name: survey
description: Linear theory in 198 random states, with and without heavy flavours
testbed: box

cases:
  - id: survey
    states: { file: survey/states.csv }
    evolve: false
    closures: [minerbo, traced-entropy, shared-beams]
