/** Threads run the built files, even when this one is run from its source. */
export const WORKER_ENTRY = new URL("../dist/worker.js", import.meta.url);
export const SIMULATOR_ENTRY = new URL("../dist/simulator-thread.js", import.meta.url);
