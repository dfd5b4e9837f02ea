/** Whether a closure has one of the properties that `verify` tests. */
export interface PropertyResult {
  name: string;
  statement: string;
  holds: boolean;
  /** Where it fails, with the numbers. */
  counter_example: string | null;
}
