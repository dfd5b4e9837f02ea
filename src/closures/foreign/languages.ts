import { basename } from "node:path";

export type Language = "python" | "c" | "cpp" | "fortran" | "library";

const ENDINGS: Record<Language, RegExp> = {
  python: /\.py$/,
  c: /\.c$/,
  cpp: /\.(cpp|cc|cxx|C)$/,
  fortran: /\.f(90|95|03|08)?$/i,
  library: /\.(so(\.\d+)*|dylib)$/,
};

/** Nothing for a TypeScript or JavaScript file. */
export function languageOf(file: string): Language | undefined {
  return (Object.keys(ENDINGS) as Language[]).find((language) => ENDINGS[language].test(file));
}

/** A closure's name, unless it gives one. */
export function stemOf(file: string): string {
  const language = languageOf(file);
  return basename(file).replace(language ? ENDINGS[language] : "", "");
}
