import { BUILD, hasPlugin, SILENT_BEATS, VERSION, type WorkerNews } from "./protocol.js";

/** The workers that one run has lately heard from, and whether they can serve it. */
export class Roster {
  /** Learnt from the first worker that had to refuse. */
  needsCode = false;
  readonly #run: string;
  readonly #problem: string;
  readonly #workers = new Map<string, { news: WorkerNews; silence: number }>();

  constructor(run: string, problem: string) {
    this.#run = run;
    this.#problem = problem;
  }

  hear(news: WorkerNews): void {
    if (news.ended) this.#workers.delete(news.id);
    else this.#workers.set(news.id, { news, silence: 0 });
  }

  beat(): void {
    for (const [id, worker] of this.#workers)
      if (++worker.silence > SILENT_BEATS) this.#workers.delete(id);
  }

  /** The threads of the workers that can serve the run. */
  get threads(): number {
    let threads = 0;
    for (const { news } of this.#workers.values())
      if (!this.#objection(news)) threads += news.threads;
    return threads;
  }

  /** A sentence for each reason that some worker cannot serve the run. */
  objections(): string[] {
    const byReason = new Map<string, string>();
    for (const { news } of this.#workers.values()) {
      const reason = this.#objection(news);
      if (reason && !byReason.has(reason)) byReason.set(reason, `Worker ${news.id} ${reason}.`);
    }
    return [...byReason.values()];
  }

  #objection({ version, build, plugins, allowCode, mismatches }: WorkerNews): string | undefined {
    if (version !== VERSION)
      return `has version ${version} and this run has ${VERSION}: install the same version on both`;
    if (build !== BUILD)
      return `has another build of version ${VERSION} (${build ?? "unknown"}, and this run has ${BUILD}): install the same build on both`;
    if (!hasPlugin(plugins, this.#problem))
      return `lacks the plugin "${this.#problem.split("/")[0]}": start it with that plugin`;
    if (this.needsCode && !allowCode)
      return "may not run the problem's own code: if you trust it, start the worker with --allow-code";
    return mismatches?.[this.#run];
  }
}
