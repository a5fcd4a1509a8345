export type { Table, TableComment } from "@is/core";
export { tableSchema } from "./schema.js";
export { toCsv } from "./write.js";
