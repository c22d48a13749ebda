// The import rules of docs/architecture.md, which scripts/imports.js applies.

/** Core's layers, lowest first. A layer may import only from those before it. */
const LAYERS = [
  ["base"],
  ["formula"],
  ["data"],
  ["analytics"],
  ["learning"],
  ["rules", "spiking"],
  ["agents", "export"],
  ["usecases"],
];

/** The same within core/rules. */
const RULE_LAYERS = [
  ["language"],
  ["formats", "extraction", "runtime"],
  ["analysis", "compiler"],
  ["editor", "engines"],
  ["run"],
  ["debug"],
];

/** The part of each engine that stands above the debugger. */
const EXPLAINERS = "^core/rules/engines/.*explain";

/** What only a network offers: neurons and spikes. */
const NETWORK_FEATURES = [
  "^core/spiking/coding/",
  "^core/usecases/(inspectNetwork|runAsSpikes)\\.ts$",
  "^main/library/parts\\.ts$",
  "^renderer/features/networks/diagram/",
];

/** How dates and numbers are written. They import only each other, and formulas convert with them. */
const SPELLINGS = "^core/data/values/(dates|decimals|numbers|words)\\.ts$";

const AT_RUN_TIME = { dependencyTypesNot: ["type-only"] };

const importsDownward = (root, layers) =>
  layers.flatMap((layer, height) =>
    layer.map((name) => ({
      name: `${name}-imports-downward`,
      from: { path: `^${root}/${name}/`, ...(name === "engines" && { pathNot: EXPLAINERS }) },
      to: {
        path: `^${root}/`,
        pathNot: [
          `^${root}/(${[name, ...layers.slice(0, height).flat()].join("|")})/`,
          ...(name === "formula" ? [SPELLINGS] : []),
        ],
      },
    })),
  );

const rules = [
  ...importsDownward("core", LAYERS),
  ...importsDownward("core/rules", RULE_LAYERS),
  {
    name: "debugger-knows-no-engine",
    from: { path: "^core/rules/debug/" },
    to: { path: "^core/rules/engines/", pathNot: "/patterns/(aggregate|plan)\\.ts$" },
  },
  {
    name: "runs-load-no-debugger",
    from: { path: "^core/(rules/run/|usecases/(run|export)Rules)" },
    to: { path: ["^core/rules/debug/", EXPLAINERS], reachable: true },
  },
  { name: "core-is-pure", from: { path: "^core/" }, to: { dependencyTypes: ["core"] } },
  {
    name: "core-knows-no-front",
    from: { path: "^core/" },
    to: {
      path: ["^(main|renderer|scripts)/", "node_modules/(electron|vue|pinia|better-sqlite3)/"],
    },
  },
  {
    name: "rules-reach-models-by-interface",
    from: { path: "^core/rules/" },
    to: { path: "^core/learning/" },
  },
  {
    name: "general-code-knows-no-kind",
    from: { pathNot: ["^core/learning/kinds/((kinds|helpers)\\.ts$|[^/]+/)", ...NETWORK_FEATURES] },
    to: { path: "^core/learning/kinds/[^/]+/" },
  },
  {
    name: "kinds-keep-apart",
    from: { path: "^core/learning/kinds/([^/]+)/" },
    to: { path: "^core/learning/kinds/[^/]+/", pathNot: "^core/learning/kinds/$1/" },
  },
  { name: "main-knows-no-window", from: { path: "^main/" }, to: { path: "^renderer/" } },
  {
    name: "window-runs-only-the-language",
    from: { path: "^renderer/" },
    to: {
      path: "^(core|main)/",
      pathNot: [
        "^core/(base|formula|data/values|learning/wording|rules/(language|formats|analysis|editor))/",
        "([sS]chema|/catalog)\\.ts$",
      ],
      ...AT_RUN_TIME,
    },
  },
  { name: "window-has-no-node", from: { path: "^renderer/" }, to: { dependencyTypes: ["core"] } },
  {
    name: "language-runs-no-rules",
    from: { path: "^core/rules/(language|formats|analysis|editor)/" },
    to: { path: "^core/rules/(runtime|compiler)/" },
  },
  {
    name: "command-needs-no-electron",
    from: { path: "^main/cli/" },
    to: { path: "node_modules/(electron|better-sqlite3)/", reachable: true },
  },
  {
    name: "no-cycles",
    from: {},
    to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only", "dynamic-import"] } },
  },
];

/** An import that is put off names its module, so that it loads nothing else. */
const entryRules = LAYERS.flat().map((name) => ({
  name: `${name}-is-used-through-its-entry`,
  from: { pathNot: name === "data" ? "^core/(data|formula)/" : `^core/${name}/` },
  to: { path: `^core/${name}/(?!index\\.ts$)`, dynamic: false },
}));

export default {
  forbidden: (process.env.RECKON_PAST_ENTRIES ? rules : entryRules).map((rule) => ({
    severity: "error",
    ...rule,
  })),
  options: {
    // The store's protocol is only types: who uses it loads neither SQLite nor Electron.
    doNotFollow: { path: ["node_modules", "^main/store/protocol\\.ts$"] },
    exclude: { path: "kernels/assembly" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "default"] },
  },
};
