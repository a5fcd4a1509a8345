export interface PluginFailure {
  /** Which promise is broken. */
  readonly check:
    | "definition"
    | "example"
    | "density"
    | "replay"
    | "json"
    | "chunking"
    | "coverage"
    | "inflation"
    | "verdict";
  /** The plugin, template, case or proposal at fault. */
  readonly subject: string;
  /** The evidence and a remedy. */
  readonly message: string;
}

export interface PluginReport {
  readonly passed: boolean;
  readonly failures: readonly PluginFailure[];
  /** The most that the chance may be of failing `density`, `coverage` or `inflation` by luck. */
  readonly falseAlarmRate: number;
}

export type Finding = Omit<PluginFailure, "subject">;
