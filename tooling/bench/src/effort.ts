/** `--quick` shows that the suites work. Its figures are too rough to judge. */
export const QUICK = process.argv.includes("--quick");

export const TRIALS = QUICK ? 1 : 3;

/** An amount of work: all of it, or a hundredth in a quick run. */
export const scaled = (count: number): number => (QUICK ? Math.ceil(count / 100) : count);
