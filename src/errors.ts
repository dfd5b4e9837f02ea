/** Bad input or usage. Nothing was solved or overwritten. The command line exits with 2. */
export class InputError extends Error {
  /** Every problem found, each with its place, cause and remedy. */
  readonly problems: string[];

  constructor(problems: string | string[]) {
    const list = [...new Set([problems].flat())];
    super(list.join("\n"));
    this.name = "InputError";
    this.problems = list;
  }
}

/** The disk or the cluster let a run down after it began. The command line exits with 3. */
export class EnvironmentError extends Error {
  override name = "EnvironmentError";
}

/** What is wrong with a stored file, as a clause that can follow "Cannot read FILE:" as it stands. */
export class FileFault extends Error {}

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the size limit",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "a file is in the way",
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Why an operation failed, in words. */
export function reasonOf(error: unknown): string {
  return REASONS[codeOf(error) ?? ""] ?? messageOf(error);
}

/** The result of a step, or `fallback` if the step throws. It is for probes whose failure needs no message. */
export function unlessThrown<Result, Fallback>(step: () => Result, fallback: Fallback): Result | Fallback {
  try {
    return step();
  } catch {
    return fallback;
  }
}
