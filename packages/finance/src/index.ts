export { finance } from "./plugin.js";
