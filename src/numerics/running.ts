// Statistics that are taken one value at a time, so that the values need not be kept.

/** The mean of the values that are numbers. It sums in their order, and so equals `mean` to the last bit. */
export class RunningMean {
  count = 0;
  private sum = 0;

  add(value: number): void {
    if (Number.isNaN(value)) return;
    this.sum += value;
    this.count++;
  }

  get value(): number {
    return this.sum / this.count;
  }
}

/** The few items with the largest sizes. Of equal ones, the earlier comes first. */
export class Largest<Item> {
  private readonly kept: { size: number; item: Item }[] = [];

  constructor(private readonly most: number) {}

  /** `make` is called only if the item is among them so far. */
  add(size: number, make: () => Item): void {
    const place = this.kept.findLastIndex((other) => !(other.size < size)) + 1;
    if (place >= this.most) return;
    this.kept.splice(place, 0, { size, item: make() });
    this.kept.splice(this.most);
  }

  get items(): Item[] {
    return this.kept.map(({ item }) => item);
  }
}

/** How often each word has been seen, in the order of their first appearance. */
export class Counts<Word extends string = string> extends Map<Word, number> {
  add(word: Word, times = 1): void {
    this.set(word, this.of(word) + times);
  }

  of(word: Word): number {
    return this.get(word) ?? 0;
  }
}
