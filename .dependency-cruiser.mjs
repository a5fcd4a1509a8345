// What may import what. `npm run check` enforces it, for imports of types too.
import { existsSync, readdirSync } from "node:fs";

/**
 * The layers, from the top. A package imports only from the rows below its own, and from the
 * packages of its own row that are listed after its name.
 */
const LAYERS = {
  apps: { cli: [], workbench: [], python: [] },
  hosts: { cluster: ["runner"], runner: [] },
  services: { study: [], report: [], "plugin-kit": [] },
  plugins: { model: [], finance: [], reliability: [], bootstrap: [], bayes: [] },
  methods: { surrogate: ["adaptive"], sequential: ["adaptive"], adaptive: [] },
  input: { variables: ["formula"], formula: [], tables: [] },
  core: { core: [] },
  numbers: { math: [] },
};

/** The other layers run in a browser too. */
const WITH_NODE = ["apps", "hosts"];

/** Core's specialist methods, and the table that finds them by name. */
const SPECIALIST = "^packages/core/src/(summaries|robust|targets|pooling|by-name)/";

const TESTS = "\\.test\\.ts$|^[^/]+/[^/]+/test/";
const SOURCE = "^((?:packages|apps|tooling)/[^/]+)/src/";

const rows = Object.entries(LAYERS);
const packagesIn = (someRows) => someRows.flatMap(([, row]) => Object.keys(row));
const foldersOf = (names) => `^(?:packages|apps)/(?:${names.join("|")})/`;
const sourceOf = (names) => ({ path: `${foldersOf(names)}src/`, pathNot: TESTS });

for (const parent of ["packages", "apps"])
  for (const name of readdirSync(parent))
    if (existsSync(`${parent}/${name}/package.json`) && !packagesIn(rows).includes(name))
      throw new Error(`${parent}/${name} is in no layer. Add it to LAYERS in ${import.meta.url}.`);

const layerRules = rows.flatMap(([layer, row], index) =>
  Object.entries(row).map(([name, peers]) => {
    const allowed = [name, ...peers, ...packagesIn(rows.slice(index + 1))];
    return {
      name: "layers",
      comment: `${name} is among the ${layer}, and may import only ${allowed.join(", ")}.`,
      from: sourceOf([name]),
      to: { path: "^(packages|apps|tooling)/", pathNot: foldersOf(allowed) },
    };
  }),
);

const rules = [
  { name: "no-cycle", from: {}, to: { circular: true } },
  ...layerRules,
  {
    name: "no-node-below-the-hosts",
    from: sourceOf(packagesIn(rows.filter(([layer]) => !WITH_NODE.includes(layer)))),
    to: { dependencyTypes: ["core"] },
  },
  // pnpm links only what a manifest lists, so most unlisted packages do not resolve at all.
  { name: "not-found-or-not-listed", from: {}, to: { couldNotResolve: true } },
  {
    name: "not-listed",
    from: { path: SOURCE, pathNot: TESTS },
    to: { dependencyTypes: ["npm-no-pkg", "npm-unknown"] },
  },
  {
    name: "no-path-into-another-package",
    from: { path: SOURCE, pathNot: TESTS },
    to: { dependencyTypes: ["local"], pathNot: "^$1/" },
  },
  {
    name: "classical-core-imports-no-specialist",
    from: { path: "^packages/core/src/", pathNot: [SPECIALIST, "^[^/]+/core/src/index.ts", TESTS] },
    to: { path: SPECIALIST },
  },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    parser: "tsc",
    tsPreCompilationDeps: true,
    doNotFollow: "node_modules|^[^/]+/[^/]+/(dist|assembly|peers|plugin-template)/",
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["@is/source", "types", "import", "node", "default"],
    },
  },
};
