import { bayes } from "@is/bayes";
import { bootstrap } from "@is/bootstrap";
import { createRegistry } from "@is/core";
import { finance } from "@is/finance";
import { model } from "@is/model";
import { reliability } from "@is/reliability";
import { sequential } from "@is/sequential";

export const registry = createRegistry([model, sequential, finance, reliability, bootstrap, bayes]);
