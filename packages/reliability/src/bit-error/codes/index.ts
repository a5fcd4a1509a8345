export { codedLink } from "./link.js";
export { codeSchema, planCode, type CodePlan } from "./plan.js";
