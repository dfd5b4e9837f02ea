// Questions to the user, and the keys that answer them.
import { stringify } from "yaml";

/** The file alone does not settle something, and a key of the suite must. */
export class KeyNeeded extends Error {
  constructor(
    readonly path: (string | number)[],
    message: string,
    /** What the file holds. It is shown once, however many questions need it. */
    readonly contents?: string,
  ) {
    super(message);
  }
}

/** Keys that go beside a table's `file`, and when they are the right ones. */
export type Answer = [keys: object, when?: string];

/** Keys as they are pasted into a suite. */
export const pasted = (keys: object): string =>
  `\`${stringify(keys, { collectionStyle: "flow", lineWidth: 0 }).trim().slice(2, -2)}\``;

/** The sentence that ends a question. */
export function advise(...answers: Answer[]): string {
  const each = answers.map(([keys, when]) => (when ? `${pasted(keys)} ${when}` : pasted(keys)));
  const last = each.pop();
  return `Beside file, give ${each.length ? `${each.join(", ")}, or ` : ""}${last}.`;
}

/** Runs every step, so that one attempt shows all the keys that are needed. */
export function allOf<T extends unknown[]>(...steps: { [K in keyof T]: () => T[K] }): T {
  const errors: unknown[] = [];
  const results = steps.map((step) => {
    try {
      return step();
    } catch (error) {
      return errors.push(error);
    }
  });
  if (errors.length) throw new AggregateError(errors);
  return results as T;
}

/** A line of a file, short enough for a message. */
export function quoted(text: string): string {
  const plain = text.trim().replace(/\s+/g, " ");
  return `"${plain.length > 80 ? `${plain.slice(0, 80)}...` : plain}"`;
}

/** Some of a long list: its start and its end. */
export function abridged(items: (string | number)[], most = 8): string {
  return (items.length > most ? [...items.slice(0, most - 2), "...", ...items.slice(-2)] : items).join(", ");
}
