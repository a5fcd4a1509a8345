export interface ProposalFailure {
  /** Which promise is broken. `inconclusive` means that too little could be seen to tell. */
  readonly check: "replay" | "support" | "density" | "fit" | "components" | "inconclusive";
  /** The evidence and a remedy. */
  readonly message: string;
}

export interface ProposalReport {
  readonly passed: boolean;
  readonly failures: readonly ProposalFailure[];
  /** The chance that a sound proposal fails `fit` or `components` by luck is at most this. */
  readonly falseAlarmRate: number;
  /**
   * The relative error in the density's constant factor that would be caught about half of the
   * time. Null if an earlier failure left the draws unfit to compare.
   */
  readonly resolution: number | null;
}

export const brief = (x: number): string => String(Number(x.toPrecision(4)));
