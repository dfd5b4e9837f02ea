import { InputError } from "../errors.ts";
import type { Trainer } from "../store/trainer.ts";
import type { OfTestbed } from "../suite/case.ts";
import { box } from "./box/index.ts";
import { trainer } from "./box/presenting/trainer.ts";
import { bulb } from "./bulb/index.ts";
import type { Testbed } from "./testbed.ts";

/** The default comes first. */
export const TESTBEDS: [Testbed, ...Testbed[]] = [bulb, box];

export function findTestbed({ testbed = TESTBEDS[0].name }: OfTestbed): Testbed | undefined {
  return TESTBEDS.find(({ name }) => name === testbed);
}

export function testbedOf(of: OfTestbed): Testbed {
  const found = findTestbed(of);
  if (!found) throw new InputError(`There is no testbed "${of.testbed}" in this version.`);
  return found;
}

/** Training sets are made of the box's late states. */
export const TRAINER: Trainer = trainer;
