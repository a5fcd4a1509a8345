export { centred, covarianceOf, emStep, withTotalShare, type Members } from "./mixture.js";
export { Pool } from "./pool.js";
