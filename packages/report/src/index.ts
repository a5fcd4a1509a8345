export { renderReport, type ReportOptions } from "./page.js";
export { recordRun, type Recording } from "./recording.js";
