export { parseProblemFile, type ProblemFile } from "./problem-file.js";
export { Refusal, type Place, type Span } from "./refusal.js";
export { openStudy, runStudy, type Study, type StudyOptions, type StudySources } from "./study.js";
export type { ReadFile } from "./tables.js";
