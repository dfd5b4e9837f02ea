/** The file alone does not settle something, and a key of the suite must. */
export class KeyNeeded extends Error {
  constructor(
    readonly path: (string | number)[],
    message: string,
  ) {
    super(message);
  }
}

/** A line of a file, short enough for a message. */
export function quoted(text: string): string {
  const plain = text.trim().replace(/\s+/g, " ");
  return `"${plain.length > 60 ? `${plain.slice(0, 60)}...` : plain}"`;
}

/** Some of a long list: its start and its end. */
export function abridged(items: (string | number)[], most = 8): string {
  return (items.length > most ? [...items.slice(0, most - 2), "...", ...items.slice(-2)] : items).join(", ");
}
