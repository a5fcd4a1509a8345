import { scratchColumns } from "@is/math";

/** Two columns that all families share. Hold them only while calling no other distribution. */
export const scratch = scratchColumns(2);
