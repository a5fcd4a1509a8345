export { Refusal } from "@is/study/refusal";
