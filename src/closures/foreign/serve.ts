import { DESCRIPTOR, PRELOAD, type Report } from "./isolated.ts";
import { mapNumbers } from "./native.ts";

/** The other end of runIsolated: answers one request, and exits. */
export function serve<Request>(
  answer: (request: Request, watch: Float64Array, notify: (notice: unknown) => void) => Promise<unknown>,
): void {
  const { env } = process;
  if (env.LD_PRELOAD?.startsWith(PRELOAD)) env.LD_PRELOAD = env.LD_PRELOAD.slice(PRELOAD.length + 1);
  if (!env.LD_PRELOAD) delete env.LD_PRELOAD;
  const report = (message: Report, then = (): void => {}): void => void process.send?.(message, then);
  process.once("message", async ({ request, watchSlots }: { request: Request; watchSlots: number }) => {
    const watch = mapNumbers(DESCRIPTOR.watch, watchSlots);
    report({ answer: await answer(request, watch, (notice) => report({ notice })) }, () => process.exit(0));
  });
}
