import type { Block, RuleBody, Ruleset } from "./checked";

/** The values that a parameter takes. The first of a list of constants is the default. */
export type SettingValues = readonly string[] | "count" | "fraction" | "variable" | "goal";

/** All that the checker, the static checks, the editor and the compiler know of an engine. */
export interface EngineInfo {
  help: string;
  /** The kinds of rule that it runs. */
  forms: readonly RuleBody["kind"][];
  refusesElse?: boolean;
  /** Its parameters, without `ARL.`. */
  settings: ReadonlyMap<string, { values: SettingValues; help: string }>;
  /** It runs the assertions first, and then chooses by rank. */
  ranks?: boolean;
  /** It changes nothing but what its rules change, so a test may call a block that uses it. */
  pure?: boolean;
  /** It keeps state from one cycle to the next. */
  remembers?: boolean;
}

function settings(
  ...rows: [name: string, values: SettingValues, help: string][]
): EngineInfo["settings"] {
  return new Map(rows.map(([name, values, help]) => [name, { values, help }]));
}

const RETE: EngineInfo = {
  help: "Matches patterns over the facts in working memory, with a Rete network.",
  forms: ["assertion", "when"],
  settings: settings(),
  ranks: true,
  remembers: true,
};

/** That of every decision table. No block names it. */
export const TABLE_ENGINE = "Decision table";

const BUILT_IN = {
  Script: {
    help: "Runs every rule once, in written order.",
    forms: ["assertion", "if", "policy", "when", "loop"],
    settings: settings(),
    pure: true,
  },
  Forward: {
    help: "Fires the best-ranked rule that holds, until none is left.",
    forms: ["assertion", "if"],
    settings: settings(
      [
        "ControlStrategy",
        ["FIRE_ALL", "FIRE_ONE", "FIRE_N"],
        "How many rules may fire in one call.",
      ],
      ["FireN", "count", "The number of firings under ARL.FIRE_N."],
    ),
    ranks: true,
    pure: true,
  },
  MutEx: {
    help: "Fires only the best-ranked rule that holds.",
    forms: ["assertion", "if"],
    refusesElse: true,
    settings: settings(),
    ranks: true,
    pure: true,
  },
  Policy: {
    help: "Judges all preconditions, then runs the decisions of the best-ranked that holds.",
    forms: ["assertion", "policy"],
    settings: settings([
      "ControlStrategy",
      ["FIRE_ONE", "FIRE_ALL"],
      "Whether only the best policy fires, or all that hold.",
    ]),
    ranks: true,
    pure: true,
  },
  Backward: {
    help: "Works back from a goal, and asks for what no rule concludes.",
    forms: ["assertion", "if"],
    settings: settings(["Goal", "variable", "The variable to find."]),
    ranks: true,
  },
  Fuzzy: {
    help: "Blends the conclusions of rules that hold by degrees.",
    forms: ["assertion", "if"],
    refusesElse: true,
    settings: settings(
      ["CorrelationMethod", ["Product", "Minimum"], "How a rule's truth shapes its conclusion."],
      ["InferenceMethod", ["FuzzyAdd", "MinMax", "ProductOr"], "How conclusions are combined."],
      ["DefuzzifyMethod", ["Centroid", "MaxHeight"], "How the combined shape becomes a number."],
      ["AlphaCut", "fraction", "A rule less true than this does not fire; 0.1 by default."],
    ),
  },
  PatternMatch: RETE,
  PatternMatchRete: RETE,
  PatternMatchLite: { ...RETE, help: "Matches patterns as PatternMatch does, without a network." },
  Predicate: {
    help: "Proves a goal from Prolog clauses.",
    forms: ["clause"],
    settings: settings(
      ["Goal", "goal", "The goal to prove."],
      ["MaxSolutions", "count", "Stops after this many solutions."],
    ),
    remembers: true,
  },
  [TABLE_ENGINE]: {
    help: "Judges the rows, and fires those that its hit policy picks.",
    forms: [],
    settings: settings(),
    pure: true,
  },
} satisfies Record<string, EngineInfo>;

export type EngineName = keyof typeof BUILT_IN;

export const ENGINES: ReadonlyMap<string, EngineInfo> = new Map(Object.entries(BUILT_IN));

/** Those that may follow `using`. */
export const ENGINE_NAMES = [...ENGINES.keys()].filter((name) => name !== TABLE_ENGINE);

/** Whether the block's engine chooses among the matches of `when` rules. */
export function isPatternEngine({ engine }: Block): boolean {
  const info = ENGINES.get(engine);
  return info?.ranks === true && info.forms.includes("when");
}

export const COMPARATORS = ["LT", "LE", "EQ", "GE", "GT", "NE"];

/** Every word that may follow `ARL.`. */
export const ARL_CONSTANTS = [
  ...new Set(
    [...ENGINES.values()]
      .flatMap(({ settings }) => [...settings])
      .flatMap(([name, { values }]) => (typeof values === "string" ? [name] : [name, ...values])),
  ),
  ...["Left", "Right", "Up", "Down"],
  ...COMPARATORS,
];

/** What each cycle runs, in order. */
export const CYCLE_BLOCKS = ["preProcess", "process", "postProcess"];

export const EVENT_BLOCK = "processAbleEvent";

/** The blocks that run without being called by a rule, `catch` aside. */
export const ENTRY_BLOCKS = ["init", ...CYCLE_BLOCKS, "quitAll", EVENT_BLOCK, "processTimerEvent"];

export function blockNamed(ruleset: Ruleset, name: string): Block | undefined {
  return ruleset.blocks.find((block) => block.name === name);
}
