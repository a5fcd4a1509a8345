import type { Progress } from "@is/core";
import { formatCount, formatPercent, formatSeconds } from "@is/report/wording";
import { canRedraw, showStatus } from "./notice.js";

/** Work that ends sooner than this shows no bar. */
const QUIET_MS = 500;
const REDRAW_MS = 100;
const BAR_WIDTH = 20;

interface Goal {
  readonly runs: number;
  readonly relativeError?: number;
}

/** The share of a run that is done. Error falls as 1/√n, which says how near its goal is. */
function shareDone({ evaluations, budget, relativeError }: Progress, goal: Goal): number {
  const byError = goal.relativeError && relativeError ? goal.relativeError / relativeError : 0;
  return Math.min(1, Math.max(evaluations / budget, byError ** 2));
}

/** One line that redraws itself. It writes nothing unless the stream is a terminal. */
export class ProgressBar {
  readonly #stream: NodeJS.WriteStream;
  readonly #goal: Goal;
  readonly #began = performance.now();
  #dueMs = QUIET_MS;
  #shown = false;

  constructor(stream: NodeJS.WriteStream, goal: Goal) {
    this.#stream = stream;
    this.#goal = goal;
  }

  update(runsDone: number, progress: Progress): void {
    if (!canRedraw(this.#stream)) return;
    const elapsedMs = performance.now() - this.#began;
    if (elapsedMs < this.#dueMs) return;
    this.#dueMs = elapsedMs + REDRAW_MS;

    const { runs } = this.#goal;
    const share = (runsDone + shareDone(progress, this.#goal)) / runs;
    const filled = Math.round(share * BAR_WIDTH);
    const secondsLeft = Math.ceil(((elapsedMs / 1000) * (1 - share)) / share);
    const parts = [
      `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${Math.floor(100 * share)}%`,
      runs > 1 ? `run ${runsDone + 1} of ${runs}` : `${formatCount(progress.evaluations)} done`,
      progress.isPilot ? "choosing the proposal" : "",
      progress.relativeError ? `error ${formatPercent(progress.relativeError)}` : "",
      share > 0 && share < 1 ? `${formatSeconds(secondsLeft)} left` : "",
    ];
    showStatus(parts.filter(Boolean).join("  "), this.#stream);
    this.#shown = true;
  }

  clear(): void {
    if (this.#shown) showStatus("", this.#stream);
    this.#shown = false;
  }
}
