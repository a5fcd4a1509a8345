/** The exit codes that scripts rely on. */
export const EXIT = { done: 0, failure: 1, badInput: 2, notOk: 3 } as const;
