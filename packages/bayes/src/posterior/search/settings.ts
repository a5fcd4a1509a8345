/** What the search for modes may spend, and what it counts as found. Shares are of `samples`. */
export const SEARCH = {
  /** The most that it spends, while it has leads to follow. */
  mostShare: 0.36,
  mostEvaluations: 400_000,
  /** What each stage spends where nothing suggests a second mode. */
  usualShare: 0.02,
  usualEvaluations: [64, 2000],
  /** The scans spend this many times more on code, whose branches cannot be read. */
  codeFactor: 3,
  /** Climbs from arbitrary starts, whatever the cheaper tests say of them. */
  blindClimbs: 10,
  /** A mode with less of the greatest one's mass than this, in logs, is ignored. */
  negligible: 20,
  /** A mode matters if it moves an estimate by this many standard errors of independent draws. */
  visibleError: 0.2,
  /** The most modes that matter, for the proposal to give each a component. */
  mostModes: 64,
  /** With no more branches than this all are climbed, and not only those beside a fruitful one. */
  fewBranches: 32,
  /** The search goes on until so many starts have led to each mode that matters. */
  arrivals: { wanted: 3, least: 2 },
  /** Code with several modes is searched for one so many times narrower than any seen. */
  narrowerInCode: 2.5,
  /** The fewest prior draws that must be traced to a mode. */
  leastProbes: 12,
  /** A scan resolves the density if it has this many points for each peak. */
  pointsPerPeak: 6,
  /** The valleys, in log density, that part two modes, and two climbs that did not converge. */
  leastDip: 1e-3,
  leastDipIfStalled: 2,
} as const;

/** Something that the search had no budget to look at. */
export interface Gap {
  /** Completes "The search for modes …". */
  readonly what: string;
  /** The further evaluations that it would take, roughly. */
  readonly evaluations: number;
}
