/** The stages that a pilot can be run without, to measure what each is worth. */
export const stages = [
  "branches",
  "symmetry",
  "axes",
  "switches",
  "remainder",
  "restarts",
  "subset",
  "contraction",
  "corners",
  "steps",
  "product",
  "seams",
  "sharpening",
  "pruning",
  "anchors",
  "shares",
  "parts",
] as const;

export type Stage = (typeof stages)[number];

/** The tuned numbers of the automatic proposal. Distances are in standard deviations. */
export const SETTINGS = {
  /** Fractions of the budget. */
  spending: {
    pilot: 0.6,
    search: 0.42,
    /** A search that is still finding modes may go on to this. */
    fruitfulSearch: 0.48,
    branches: 0.3,
    axes: 0.2,
    subset: 0.22,
    chainStarts: 0.06,
    contraction: 0.2,
    restarts: 0.05,
    inVain: 0.06,
    corners: 0.04,
    /** A batch takes its `share`, but `least` draws if that is under `most`. */
    level: { share: 0.02, least: 100, most: 0.08 },
    round: { share: 0.035, least: 150, most: 0.08 },
    wide: { share: 0.01, least: 60, most: 0.08 },
    /** A corner is hit far more seldom than a plane, and where there is one there may be more. */
    widePastCorners: { share: 0.02, least: 240, most: 0.06 },
  },
  modes: {
    /** A mode e¹⁰ times less likely than the event is ignored. */
    negligibleLogRatio: 10,
    /** A point this far short of a mode's half-space still belongs to it. */
    slack: 0.1,
    /** The search stops after this many starts in a row lead to nothing new. */
    patience: 4,
    most: 120,
    /** A branch whose search stalls short of its edge is ruled out if it aimed farther than this. */
    outOfReach: 15,
    /** Two modes under this cosine are one ridge if the event holds between them, within this reach. */
    ridge: { cosine: 0.7, reach: 1.2, short: 0.95, modes: 4 },
    /** A mode is taken for a plane if this many draws just beyond it hit at least this often. */
    trial: { draws: 12, hitRate: 0.4 },
    /** Subset simulation's points are tried as starts up to this many. */
    chainStarts: 40,
    /** So many plain draws behind a mode refute it, unless one in so many is in the event. */
    refuting: 6,
  },
  rays: {
    /** The last is about as far as a double-precision probability reaches. */
    radii: [1, 2, 3, 4.5, 6.5, 9, 13, 19, 27, 38],
    tolerance: 0.06,
    mostSteps: 16,
  },
  designPoint: {
    differenceStep: 1e-4,
    mostSteps: 25,
    mostHalvings: 5,
    longestStride: 8,
    /** The fit that follows needs no more. */
    tolerance: 0.05,
    farthest: 100,
    /** Two tangent planes under this cosine are different faces of a corner. */
    faceCosine: 0.8,
    /** A step that ends this far above its tangent plane has met another of the event's causes. */
    astray: 0.7,
  },
  symmetry: { witnesses: 3, tolerance: 1e-3 },
  switches: { bisections: 6, mostSteps: 3, mostCombinations: 32, negligibleLogRatio: 6 },
  remainder: {
    /** The wide draws pass an unknown mode as often as a standard normal passes this. */
    reach: 1.25,
    /** No coordinate is drawn farther out, where a heavy-tailed input would overflow. */
    farthest: 35,
    /** How far short of each known mode they are held. */
    clearance: 0.7,
    /** Fewer draws than this show nothing by missing. */
    fewest: 24,
    /** What they are scaled for while nothing is known of the event. */
    blindLogProbability: -22,
    /** A new mode this much less likely than the event, in logs, is no reason to search on. */
    negligibleLogRatio: 7,
  },
  subset: {
    /** The part of each level that starts the next. */
    kept: 0.2,
    chainLength: 5,
    fewestChains: 8,
    /** Levels of fewer chains than this are too biased for a second opinion. */
    chainsForOpinion: 20,
    /** Correlation multiplies the variance by about 2 on smooth margins, and by this much at corners. */
    correlationFactor: 6,
    mostStalls: 2,
  },
  contraction: { logRatio: 1.5 },
  /** Shares of the final draws. A fit to under `few` effective points gives its twins up to `doubt` more. */
  guards: { standard: 0.01, wide: 0.03, twin: 0.12, doubt: 0.2, few: 400, bulge: 1.4 },
  /** After a round that hits this seldom, a further fit counts each point so many times. */
  sharpening: { hitRate: 0.15, boldness: 2 },
  rounds: { least: 3, most: 10 },
  /** Under a precision, one round is enough up to this relative variance and this harm in a corner. */
  easy: { variance: 3, harm: 2.5 },
  anchors: { share: 0.3, negligibleLogRatio: 7, neglect: 2.5 },
  fit: {
    /** An event that a fitted round hits less often than this is a thin band. */
    thinHitRate: 0.12,
    /** The fewest effective points by which a proposal can be judged. */
    tellingSize: 50,
    /** A component must lower the second moment by this fraction to be worth its cost. */
    leastBenefit: 0.01,
    shareSteps: 12,
    /** Chain points that are worth one independent point. */
    chainRedundancy: 5,
    least: { share: 1e-5, membership: 1e-3 },
    /** Above this dimension only coordinate axes are tested for a scale of their own. */
    mostEigenDimension: 40,
    /** An axis this narrow is one of a corner's. */
    cornerScale: 0.8,
  },
  product: {
    /** From this many modes on, in as many dimensions, the product keeps a share to cover the seams between them. */
    manyModes: 5,
    /** About how many unrelated ancestors the last level of chains has. */
    chainFamilies: 4,
    /** A product that has earned this share leaves the mixture little to do. */
    outdone: 0.7,
    /** The shares that the product may have. The mixture keeps some, for the modes that it knows. */
    shares: [0, 0.25, 0.5, 0.75, 0.9],
    /** Even spreading helps normals more, so the product must lower the loss to this. */
    requiredGain: 0.7,
    /** What earlier rounds still count for, with each new one. */
    memory: 0.5,
    seamShare: 0.25,
    /** A coordinate's range is where its score is within this of 0. */
    bridgeReach: 2.5,
  },
  corners: {
    bisections: 4,
    mostStarts: 32,
    /** The share and the width with which a corner enters the next round. */
    share: 0.1,
    scale: 0.4,
    /** A corner is neglected if the proposal's density there is this far below the ideal, in logs. */
    leastNeglect: 1.5,
    /** A corner matters if the ideal density there is within this of the cloud's highest, in logs. */
    relevance: 7,
  },
  steps: {
    /** In fewer dimensions, normals fit a step well enough. */
    leastDimension: 3,
    /** The log likelihood that a step must gain. The best cut through pure noise gains about 2. */
    leastGain: 6,
    leastAdvantage: 2,
    /** The gap past the last of many points is this many points' worth once in e⁷ fits. */
    easing: 7,
    /** How far a twin's cuts are moved back. A fitted cut errs towards the points that it was given. */
    twinSlack: 0.1,
  },
  blocks: {
    /** Enough replicates for a steady error bar. More would make each less even. */
    count: 40,
    leastSize: 16,
    /** A run that stops at a precision makes about this many final draws at least, for its checks to judge. */
    fewestDraws: 4000,
    /** Even spreading typically divides the variance by this. */
    spreadingGain: 2,
  },
  doubts: {
    /** A fit to fewer effective points than this may have missed most of the event. */
    effectivePoints: 10,
    /** More of the event than this, left out of reach, is a mode that was missed. */
    unreached: 0.03,
    /** A search that ended on modes of this much of the event has probably left more. */
    lateShare: 0.005,
    directions: 32,
  },
  means: {
    rounds: 3,
    /** A smaller run cannot look at its outputs' tails. */
    leastSamples: 200,
    /** About this share of a run's evaluations are plain draws. */
    plainShare: 0.25,
    /** The rare parts of the outputs may take this share of the budget, or this many evaluations. */
    partsShare: 0.36,
    partsLeast: 5000,
    /** An output is rare if it owes its mean to less than this much probability. */
    rareFooting: 0.05,
    /** A quantile's search starts at this many times its tail's probability, and its fit ends at this. */
    tailMargin: 10,
    tailCover: 1.5,
    /** Subset simulation may exceed the fit by this many of its standard errors. */
    opinionErrors: 3.5,
    /** With fewer draws a round, a fit would be mostly noise. */
    leastRound: 30,
    /** The scales of the wide draws, and the fewest draws at each. */
    wide: [
      { scale: 2.5, least: 32 },
      { scale: 5, least: 64 },
    ],
    /** A regime that holds in fewer plain draws than this is rare. */
    rareHits: 3,
    /** A part of an output is sought if the final plain draws would show it fewer times than this. */
    plainHits: 100,
    /** The same holds if it has fewer effective pilot draws than this. */
    starved: 40,
    /** A wide draw is an outlier past this many times the median of its like. */
    outlier: 20,
    /** A part may be left out if it is under this share of a plain run's standard error. */
    negligible: 0.1,
    /** The least budget with which a part's search is of use, and that of a first look at one. */
    leastBudget: 500,
    scoutBudget: 3000,
    /** The most components that one round adds to the bulk's mixture. */
    birthsARound: 3,
  },
} as const;
