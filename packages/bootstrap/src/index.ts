export { bootstrap } from "./plugin.js";
