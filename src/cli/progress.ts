import { createRequire } from "node:module";
import type * as CliProgress from "cli-progress";
import { formatDuration, plural, type RunEvent } from "../index.ts";
import { isNew, tellDriver, withoutNumbers } from "./terminal.ts";

/** When piped, a line of progress comes this often between the lines of finished cases. */
const HEARTBEAT_MS = 30_000;

/** A later round of solves is announced if it is estimated at more than this, and at more than all announced so far. */
const NOTABLE_S = 2;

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
  private announcedS?: number;
  private readonly told = new Set<string>();

  /** `verbose` gives a line to each solve. `showsFailures` is for a command whose result will not. */
  constructor(
    private readonly verbose = false,
    private readonly showsFailures = false,
  ) {}

  readonly onEvent = (event: RunEvent): void => {
    if (tellDriver) tellDriver(event);
    else this.show(event);
  };

  private show(event: RunEvent): void {
    switch (event.type) {
      case "plan": {
        const cached = event.cached ? `${plural(event.cached, "solve")} from the cache` : "";
        const solves = plural(event.jobs, this.announcedS === undefined ? "solve" : "more solve");
        const todo = event.jobs ? `${solves} to do, estimated at ${formatDuration(event.estimatedS)}` : "";
        [this.done, this.total, this.left] = [0, event.jobs, ""];
        const isNews =
          this.announcedS === undefined || event.estimatedS > Math.max(NOTABLE_S, this.announcedS);
        if (!isNews && !this.verbose) break;
        const caveat = todo && this.announcedS === undefined ? " More may follow." : "";
        this.announcedS = (this.announcedS ?? 0) + event.estimatedS;
        this.line(`${[todo, cached].filter(Boolean).join("; ")}.${caveat}`);
        break;
      }
      case "job": {
        const start = `[${++this.done}/${this.total}] ${event.label}`;
        if (event.failure) {
          const isFirst = this.showsFailures && isNew(this.told, withoutNumbers(event.failure));
          if (isFirst || this.verbose)
            this.line(`${start}: ${isFirst ? event.failure : event.failure.split(":")[0]}`);
        } else if (this.verbose)
          this.line(
            `${start}: ${formatDuration(event.seconds ?? 0)}${this.done < this.total ? this.left : ""}`,
          );
        break;
      }
      case "progress":
        this.update(event);
        break;
      case "warning":
        if (isNew(this.told, event.message)) this.line(`Warning: ${event.message}`);
        break;
      default:
        if (this.verbose || event.about !== "detail") this.line(event.message);
    }
  }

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
      this.line(`${Math.floor(100 * fraction)}% through ${plural(total, "solve")}${this.left}`);
  }

  private line(text: string): void {
    this.stop();
    this.lastLineMs = Date.now();
    process.stderr.write(`${text}\n`);
  }
}
