import type { RuleBody } from "../checked";

/** The values that a parameter takes. The first of a list of constants is the default. */
export type SettingValues = readonly string[] | "count" | "fraction" | "variable" | "goal";

export interface EngineInfo {
  help: string;
  forms: readonly RuleBody["kind"][];
  refusesElse?: boolean;
  settings: ReadonlyMap<string, { values: SettingValues; help: string }>;
}

function engine(
  help: string,
  forms: EngineInfo["forms"],
  settings: [name: string, values: SettingValues, help: string][] = [],
): EngineInfo {
  return {
    help,
    forms,
    settings: new Map(settings.map(([name, values, line]) => [name, { values, help: line }])),
  };
}

const RETE = engine("Matches patterns over the facts in working memory, with a Rete network.", [
  "assertion",
  "when",
]);

/** What the checker and the editor know of the built-in engines. */
export const ENGINES = new Map<string, EngineInfo>([
  [
    "Script",
    engine("Runs every rule once, in written order.", [
      "assertion",
      "if",
      "policy",
      "when",
      "loop",
    ]),
  ],
  [
    "Forward",
    engine(
      "Fires the best-ranked rule that holds, until none is left.",
      ["assertion", "if"],
      [
        [
          "ControlStrategy",
          ["FIRE_ALL", "FIRE_ONE", "FIRE_N"],
          "How many rules may fire in one call.",
        ],
        ["FireN", "count", "The number of firings under ARL.FIRE_N."],
      ],
    ),
  ],
  [
    "MutEx",
    {
      ...engine("Fires only the best-ranked rule that holds.", ["assertion", "if"]),
      refusesElse: true,
    },
  ],
  [
    "Policy",
    engine("Judges all preconditions, then runs the decisions of those that hold.", [
      "assertion",
      "policy",
    ]),
  ],
  [
    "Backward",
    engine(
      "Works back from a goal, and asks for what no rule concludes.",
      ["assertion", "if"],
      [["Goal", "variable", "The variable to find."]],
    ),
  ],
  [
    "Fuzzy",
    {
      ...engine(
        "Blends the conclusions of rules that hold by degrees.",
        ["assertion", "if"],
        [
          [
            "CorrelationMethod",
            ["Product", "Minimum"],
            "How a rule's truth shapes its conclusion.",
          ],
          ["InferenceMethod", ["FuzzyAdd", "MinMax", "ProductOr"], "How conclusions are combined."],
          [
            "DefuzzifyMethod",
            ["Centroid", "MaxHeight"],
            "How the combined shape becomes a number.",
          ],
          ["AlphaCut", "fraction", "A rule less true than this does not fire; 0.1 by default."],
        ],
      ),
      refusesElse: true,
    },
  ],
  ["PatternMatch", RETE],
  ["PatternMatchRete", RETE],
  [
    "PatternMatchLite",
    { ...RETE, help: "Matches patterns as PatternMatch does, without a network." },
  ],
  [
    "Predicate",
    engine(
      "Proves a goal from Prolog clauses.",
      ["clause"],
      [
        ["Goal", "goal", "The goal to prove."],
        ["MaxSolutions", "count", "Stops after this many solutions."],
      ],
    ),
  ],
]);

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
