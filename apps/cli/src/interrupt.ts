import { EXIT } from "./exit.js";

/** A launcher such as npm forwards the Ctrl-C that the terminal has already sent. */
const ECHO_MS = 500;

/** Turns Ctrl-C into a request to stop and report. A second one ends the process at once. */
export class Interrupt {
  #listening = false;
  #firstAt: number | undefined;

  get aborted(): boolean {
    return this.#firstAt !== undefined;
  }

  /** Until this is called there is nothing to report, and Ctrl-C acts as it does anywhere. */
  listen(): void {
    if (this.#listening) return;
    this.#listening = true;
    process.on("SIGINT", () => {
      this.#firstAt ??= performance.now();
      if (performance.now() - this.#firstAt > ECHO_MS) process.exit(EXIT.failure);
    });
  }
}
