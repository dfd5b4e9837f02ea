import { distance } from "fastest-levenshtein";

/** The known name that a wrong one most likely meant: a near spelling, or the name less its unit. */
export function closest(wrong: string, known: readonly string[]): string | undefined {
  const given = wrong.toLowerCase().slice(0, 100);
  const stem = (name: string): string => name.split("_")[0];
  const scored = known.map((name) => {
    const lower = name.toLowerCase();
    const edits = distance(given, lower);
    const near = edits <= Math.max(2, given.length / 3) && edits < given.length;
    const related = given.length > 2 && (lower.startsWith(given) || stem(lower) === stem(given));
    return { name, score: near ? edits : related ? 10 + edits : Number.POSITIVE_INFINITY };
  });
  return scored.filter(({ score }) => Number.isFinite(score)).sort((a, b) => a.score - b.score)[0]?.name;
}

/** A remedy for a name that is not among the known ones. */
export function suggest(wrong: string, known: readonly string[]): string {
  const meant = closest(wrong, known);
  if (meant) return `Did you mean ${meant}?`;
  return known.length ? `Use one of: ${known.join(", ")}.` : "There are none to choose from.";
}
