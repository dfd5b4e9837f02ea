import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defaultCacheFolder } from "../../cache-folder.ts";
import { canonicalJson, sha256 } from "../../hash.ts";
import { Watcher } from "./watcher.ts";

export interface Build {
  library: string;
  /** Every file that went into it. */
  inputs: string[];
  /** The compiler's, one line each. */
  warnings: string[];
}

interface Manifest extends Omit<Build, "library"> {
  name: string;
  /** Of each file that could change the build. */
  digests: [path: string, digest: string | null][];
}

const digestOf = (path: string): string | null => (existsSync(path) ? sha256(readFileSync(path)) : null);

const OWN_FILE = /^([0-9a-f]{40}\.(so|json)|building-\w{6})$/;
let temporary: string | undefined;

/** A fresh folder in the cache. If that cannot be written, builds last only as long as this process. */
function workFolder(): string {
  try {
    const folder = join(defaultCacheFolder(), "builds");
    mkdirSync(folder, { recursive: true });
    return mkdtempSync(join(folder, "building-"));
  } catch {
    if (!temporary) {
      const folder = mkdtempSync(join(tmpdir(), "bulbcheck-builds-"));
      process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
      temporary = folder;
    }
    return mkdtempSync(join(temporary, "building-"));
  }
}

function stored(manifestFile: string): Build | undefined {
  try {
    const { name, digests, ...build }: Manifest = JSON.parse(readFileSync(manifestFile, "utf8"));
    const library = join(manifestFile, "..", name);
    if (digests.some(([path, digest]) => digestOf(path) !== digest) || name !== nameOf(library))
      return undefined;
    for (const file of [manifestFile, library]) utimesSync(file, new Date(), new Date());
    return { library, ...build };
  } catch {
    return undefined;
  }
}

/** By content, so that a queued job's library is never replaced under it. */
const nameOf = (library: string): string => `${sha256(readFileSync(library)).slice(0, 40)}.so`;

/**
 * The library that `make` builds in a folder, built again only if the recipe or an input has changed.
 * `watched` are files that it did not use, but might if they changed. With no recipe, it is built every time.
 */
export async function cachedBuild(
  recipe: unknown,
  make: (folder: string, library: string) => Promise<Omit<Build, "library"> & { watched: string[] }>,
): Promise<Build> {
  const manifestName = `${sha256(canonicalJson([recipe, process.platform, process.arch])).slice(0, 40)}.json`;
  const known = recipe ? stored(join(defaultCacheFolder(), "builds", manifestName)) : undefined;
  if (known) return known;

  const [folder, beganMs] = [workFolder(), Date.now()];
  const watcher = new Watcher(folder);
  try {
    const built = join(folder, "closure.so");
    const { watched, ...build } = await make(folder, built);
    const name = nameOf(built);
    const library = join(folder, "..", name);
    renameSync(built, library);
    const digests = [...build.inputs, ...watched].map((path) => [path, digestOf(path)]);
    const wasEdited = build.inputs.some((path) => statSync(path).ctimeMs > beganMs);
    if (recipe && !wasEdited) {
      writeFileSync(join(folder, manifestName), JSON.stringify({ name, digests, ...build }));
      renameSync(join(folder, manifestName), join(folder, "..", manifestName));
    }
    return { library, ...build };
  } finally {
    rmSync(folder, { recursive: true, force: true });
    watcher.dismiss();
  }
}

/** Removes the builds in a cache that have not been used for so long. */
export function pruneBuilds(cacheFolder: string, unusedMs: number): void {
  const folder = join(cacheFolder, "builds");
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const usedMs = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (OWN_FILE.test(name) && Date.now() - usedMs >= unusedMs)
      rmSync(join(folder, name), { recursive: true, force: true });
  }
}
