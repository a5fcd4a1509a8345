export { MOST_TABLE_BYTES, readOptionsSchema, type ReadOptions } from "./options.js";
export { readTable } from "./read-table.js";
