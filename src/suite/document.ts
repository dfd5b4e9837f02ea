import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
} from "yaml";
import { InputError, reasonOf } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { readTextFile } from "../tables/text-file.ts";

export type Path = (string | number)[];

export function pathText(path: Path): string {
  return (
    path.map((key, i) => (typeof key === "number" ? `[${key}]` : i ? `.${key}` : key)).join("") || "the suite"
  );
}

/** The parser recurses, so brackets and dashes are counted before it runs. */
function refuseDeepNesting(text: string, shown: string): void {
  let [brackets, dashes, line] = [0, 0, 1];
  for (const token of new Lexer().lex(text)) {
    if (token === "[" || token === "{") brackets++;
    else if (token === "]" || token === "}") brackets--;
    else if (token === "-" || token === "?") dashes++;
    else if (token.includes("\n")) [dashes, line] = [0, line + token.split("\n").length - 1];
    if (brackets + dashes > LIMITS.nesting)
      throw new InputError(`${shown}:${line}  nests more than ${LIMITS.nesting} levels deep. Flatten it.`);
  }
}

/** A parsed suite file that knows the line of each key. JSON is read as the YAML that it is. */
export class SuiteDocument {
  readonly value: unknown;
  private readonly lines = new LineCounter();
  private readonly document: Document;
  /** What each alias refers to. */
  private readonly targets = new Map<unknown, unknown>();

  constructor(
    path: string,
    readonly shown: string,
  ) {
    const text = readTextFile(path, shown, LIMITS.suiteBytes);
    refuseDeepNesting(text, shown);
    // The parser's own search for repeated keys takes quadratic time. `measure` finds them instead.
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      merge: true,
      prettyErrors: false,
      uniqueKeys: false,
      logLevel: "silent",
    });
    const errors = [...this.document.errors, ...this.document.warnings].slice(0, 20);
    if (errors.length) {
      throw new InputError(
        errors.map(
          ({ pos, message }) => `${shown}:${this.lines.linePos(pos[0]).line}  is not valid YAML: ${message}.`,
        ),
      );
    }
    this.measure(this.document.contents, 0, new Map(), new Map());
    try {
      this.value = this.document.toJS({ maxAliasCount: -1 });
    } catch (error) {
      throw new InputError(`${shown}  is not valid YAML: ${reasonOf(error)}.`);
    }
  }

  /** The line of the deepest part of a path that exists, and whether all of it does. */
  locate(path: Path): { line: number; found: boolean } {
    let node: unknown = this.document.contents;
    let line = this.lineOf(node);
    for (const key of path) {
      const child = this.child(node, key);
      if (!child) return { line, found: false };
      [node, line] = [child.node, this.lineOf(child.marker)];
    }
    return { line, found: true };
  }

  private lineOf(node: unknown): number {
    return isNode(node) && node.range ? this.lines.linePos(node.range[0]).line : 1;
  }

  private child(parent: unknown, key: string | number): { node: unknown; marker: unknown } | undefined {
    const node = this.targets.get(parent) ?? parent;
    const item = isSeq(node) && node.items[Number(key)];
    if (item) return { node: item, marker: item };
    if (!isMap(node)) return undefined;
    const named = (name: string): (typeof node.items)[number] | undefined =>
      node.items.find((pair) => isScalar(pair.key) && (pair.key.source ?? String(pair.key.value)) === name);
    const pair = named(String(key));
    if (pair) return { node: pair.value, marker: pair.key };
    const merged = named("<<")?.value;
    return (isSeq(merged) ? merged.items : merged ? [merged] : [])
      .map((from) => this.child(from, key))
      .find(Boolean);
  }

  /** The count of values under a node and its height, with aliases expanded, without expanding them. */
  private measure(
    node: unknown,
    depth: number,
    anchors: Map<string, unknown>,
    sizes: Map<unknown, [number, number]>,
  ): [number, number] {
    const refuse = (why: string, at: unknown = node): never => {
      throw new InputError(`${this.shown}:${this.lineOf(at)}  ${why}`);
    };
    const tooDeep = `nests more than ${LIMITS.nesting} levels deep. Flatten it.`;
    if (depth > LIMITS.nesting) refuse(tooDeep);
    if (isAlias(node)) {
      if (!anchors.has(node.source))
        refuse(`*${node.source} has no anchor before it. Define &${node.source} first.`);
      if (this.targets.size >= LIMITS.aliases)
        refuse(`has more than ${LIMITS.aliases} aliases. Use defaults or a sweep.`);
      this.targets.set(node, anchors.get(node.source));
      const size =
        sizes.get(anchors.get(node.source)) ??
        refuse(`*${node.source} is inside what it refers to. Remove the loop.`);
      return depth + size[1] > LIMITS.nesting ? refuse(tooDeep) : size;
    }
    if (isNode(node) && node.anchor) anchors.set(node.anchor, node);
    const size: [number, number] = [1, 0];
    const keys = new Set<string>();
    for (const item of isCollection(node) ? node.items : []) {
      if (isPair(item)) {
        if (!isScalar(item.key)) return refuse("has a key that is not plain text. Write it out.", item.key);
        const key = String(item.key.value);
        if (keys.has(key)) refuse(`repeats the key ${item.key.source}. Keep one.`, item.key);
        keys.add(key);
      }
      const [count, height] = this.measure(isPair(item) ? item.value : item, depth + 1, anchors, sizes);
      size[0] += count;
      size[1] = Math.max(size[1], height + 1);
      if (size[0] > LIMITS.values)
        refuse(
          `holds more than ${LIMITS.values} values once its aliases are expanded. Use defaults or a sweep.`,
        );
    }
    sizes.set(node, size);
    return size;
  }
}
