import { selfInteraction } from "./self-interaction.ts";
import type { Term } from "./term.ts";

/** The terms of every case, besides streaming. */
export const TERMS: Term[] = [selfInteraction];
