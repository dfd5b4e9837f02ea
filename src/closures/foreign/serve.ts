import { type Report, WATCH_DESCRIPTOR } from "./isolated.ts";
import { mapNumbers } from "./native.ts";

/** The other end of runIsolated: answers one request, and exits. */
export function serve<Request>(
  answer: (request: Request, watch: Float64Array, notify: (notice: unknown) => void) => Promise<unknown>,
): void {
  const report = (message: Report, then = (): void => {}): void => void process.send?.(message, then);
  process.once("message", async ({ request, watchSlots }: { request: Request; watchSlots: number }) => {
    const watch = mapNumbers(WATCH_DESCRIPTOR, watchSlots);
    report({ answer: await answer(request, watch, (notice) => report({ notice })) }, () => process.exit(0));
  });
}
