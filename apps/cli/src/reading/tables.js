// For test/docs.test.ts alone.
import { withTables as load } from "../../../../packages/study/src/tables.js";

export const withTables = async (file, keys) =>
  (await load(file.fields, keys, file.readFile)).fields;
