export { kernels, piece, SLOT_SIZE, type Slot } from "./module.js";
export { settlingColumns } from "./resident.js";
