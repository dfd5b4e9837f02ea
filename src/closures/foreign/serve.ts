import { Descendants } from "./descendants.ts";
import { type Report, WATCH_DESCRIPTOR } from "./isolated.ts";
import { adoptOrphans, mapNumbers } from "./native.ts";

/** The other end of runIsolated: answers one request, and exits. */
export function serve<Request>(
  answer: (request: Request, watch: Float64Array, notify: (notice: unknown) => void) => Promise<unknown>,
): void {
  const report = (message: Report, then = (): void => {}): void => void process.send?.(message, then);
  // A closure may start a program in a session of its own, which can be traced only for as long as we last.
  adoptOrphans();
  const nameDescendants = (): void => report({ descendants: new Descendants(process.pid).ids() });
  process.on("exit", nameDescendants);
  process.once("message", async ({ request, watchSlots }: { request: Request; watchSlots: number }) => {
    const watch = mapNumbers(WATCH_DESCRIPTOR, watchSlots);
    const reply = { answer: await answer(request, watch, (notice) => report({ notice })) };
    // After a large answer, the channel may have no room for a last message.
    process.off("exit", nameDescendants);
    nameDescendants();
    report(reply, () => process.exit(0));
  });
}
