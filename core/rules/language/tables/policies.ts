interface PolicyInfo {
  /** What an output gets: the value of one row, those of all that match, or a figure of those. */
  gives: "one" | "list" | "sum" | "min" | "max" | "count";
  /** Rows rank by the order of their outputs' values. */
  ranks?: boolean;
  help: string;
}

const POLICIES = {
  first: { gives: "one", help: "The first row that matches decides." },
  unique: { gives: "one", help: "Only one row may match." },
  any: { gives: "one", help: "Rows that match must give the same outputs." },
  priority: {
    gives: "one",
    ranks: true,
    help: "Of the rows that match, the one whose output is listed first decides.",
  },
  "rule order": {
    gives: "list",
    help: "Lists the outputs of all rows that match, in their order.",
  },
  "output order": {
    gives: "list",
    ranks: true,
    help: "Lists the outputs of all rows that match, in the order of the listed values.",
  },
  collect: { gives: "list", help: "Lists the outputs of all rows that match." },
  "collect sum": { gives: "sum", help: "Adds up the outputs of all rows that match." },
  "collect min": { gives: "min", help: "Takes the least output of the rows that match." },
  "collect max": { gives: "max", help: "Takes the greatest output of the rows that match." },
  "collect count": { gives: "count", help: "Counts the rows that match." },
} satisfies Record<string, PolicyInfo>;

export type HitPolicy = keyof typeof POLICIES;

/** DMN's hit policies, as a ruleset spells them. */
export const HIT_POLICIES: Readonly<Record<HitPolicy, PolicyInfo>> = POLICIES;

export const isHitPolicy = (text: string): text is HitPolicy => Object.hasOwn(POLICIES, text);
