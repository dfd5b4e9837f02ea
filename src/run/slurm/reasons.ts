/** Of squeue's reasons for a wait, those that every job passes through. */
export const ORDINARY_WAIT =
  /^(|None|Priority|Resources|JobArrayTaskLimit|WaitingForScheduling|SchedDefer|Cleaning|Prolog|Nodes required for job are DOWN, DRAINED or reserved.*)$/;

/** Those that no amount of waiting mends, with what does. */
const HOPELESS: [RegExp, string][] = [
  [/^PartitionTimeLimit|MaxWallDurationPerJob/, "Lower --time, or choose another partition or QOS"],
  [/^MaxMemPerLimit|MaxMem(ory)?Per(Job|Node)/, "Lower --mem"],
  [/^(QOS|Assoc)Max\w+Per(Job|Node)|^QOSMin/, "Ask for what the QOS and account allow one job"],
  [/^(PartitionConfig|BadConstraints)/, "Ask for what the partition's nodes have"],
  [/^(InvalidAccount|AccountNotAllowed)/, "Choose another --account"],
  [/^(InvalidQOS|QOSNotAllowed)/, "Choose another QOS"],
  [/^DependencyNeverSatisfied/, "Drop the dependency"],
];

/** What to change, if a task that waits for this reason can never start as it is. */
export function remedyFor(reason: string): string | undefined {
  return HOPELESS.find(([pattern]) => pattern.test(reason))?.[1];
}
