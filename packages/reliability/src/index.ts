export { reliability } from "./plugin.js";
