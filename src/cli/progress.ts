import { createRequire } from "node:module";
import type * as CliProgress from "cli-progress";
import { formatDuration, plural, type RunEvent } from "../index.ts";

/** When piped, a line of progress comes this often between the lines of finished jobs. */
const HEARTBEAT_MS = 30_000;

function newBar(): CliProgress.SingleBar {
  const { SingleBar } = createRequire(import.meta.url)("cli-progress") as typeof CliProgress;
  const format = "{bar} {percentage}%  {status}";
  const bar = new SingleBar({
    format,
    stream: process.stderr,
    barsize: 24,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(1000, 0, { status: "" });
  return bar;
}

/** Shows a run's events on standard error: a bar on a terminal, and plain lines elsewhere. */
export class ProgressView {
  private readonly live = Boolean(process.stderr.isTTY) && process.env.TERM !== "dumb";
  private bar?: CliProgress.SingleBar;
  private lastLineMs = Date.now();
  private done = 0;
  private total = 0;
  private left = "";

  readonly onEvent = (event: RunEvent): void => {
    switch (event.type) {
      case "plan": {
        const cached = event.cached ? `${plural(event.cached, "solve")} from the cache` : "";
        const todo = event.jobs
          ? `${plural(event.jobs, "solve")} to do, estimated at ${formatDuration(event.estimatedS)}`
          : "";
        [this.done, this.total, this.left] = [0, event.jobs, ""];
        this.line(`${[todo, cached].filter(Boolean).join("; ")}.`);
        break;
      }
      case "job": {
        const start = `[${++this.done}/${this.total}] ${event.label}`;
        if (event.failure) this.line(`${start}: ${event.failure}`);
        else if (!this.live)
          this.line(
            `${start}: ${formatDuration(event.seconds ?? 0)}${this.done < this.total ? this.left : ""}`,
          );
        break;
      }
      case "progress":
        this.update(event);
        break;
      default:
        this.line(event.type === "warning" ? `Warning: ${event.message}` : event.message);
    }
  };

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private update(event: RunEvent & { type: "progress" }): void {
    const { fraction, remainingS, atLeast, done, total, running } = event;
    const time = (seconds: number): string =>
      seconds < 120 ? `${Math.ceil(seconds)} s` : formatDuration(seconds);
    this.left = remainingS === null ? "" : `, about ${time(remainingS)} left${atLeast ? ", or more" : ""}`;
    if (done === total) this.stop();
    else if (this.live) {
      this.bar ??= newBar();
      const status = `${done}/${total}${this.left}  ${running.join(" | ")}`;
      this.bar.update(Math.floor(1000 * fraction), {
        status: status.slice(0, Math.max(10, (process.stderr.columns || 80) - 33)),
      });
    } else if (Date.now() - this.lastLineMs > HEARTBEAT_MS)
      this.line(`${Math.floor(100 * fraction)}% done${this.left}`);
  }

  private line(text: string): void {
    this.stop();
    this.lastLineMs = Date.now();
    process.stderr.write(`${text}\n`);
  }
}
