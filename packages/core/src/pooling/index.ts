export { polysample } from "./polysample.js";
export { poolDraws } from "./pool-draws.js";
