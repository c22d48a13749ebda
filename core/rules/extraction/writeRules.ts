import { countOf } from "../../base";
import { type Column, type ColumnInfo, formatDate } from "../../data";
import { printNumber, printString } from "../language/print/expressions";
import { quoteName } from "../language/syntax/names";
import type { Split, TreeNode } from "./tree";
import { isRespelt, type TestedColumn, writePreparation } from "./writePreparation";

/** What a leaf says, and how it does on the real rows. */
export interface Conclusion {
  /** An expression. */
  value: string;
  /** What the rule's label is made from. */
  title: string;
  rows: number;
  agreeing: number;
}

export interface RulesPlan {
  tree: TreeNode;
  /** With their values, and as the model prepares them. */
  columns: Column[];
  wanted: readonly ColumnInfo[];
  /** Whether a column's tests say what to do with a missing value. */
  hasGaps(column: number): boolean;
  /** Every known way to write a category, since rules compare text exactly. */
  spellingsOf(column: string, category: string): string[];
  /** The type of `prediction`, and a class for it if it needs one. */
  type: string;
  declaration?: string;
  comment: string;
  conclusionOf(leaf: TreeNode): Conclusion;
}

type Turn = Split & { isLeft: boolean };

const WIDTH = 100;

/** A tree as a MutEx ruleset with a rule for each leaf, those that cover most rows first. */
export function writeRules(plan: RulesPlan): {
  source: string;
  ruleCount: number;
  inputs: string[];
} {
  const leaves = pathsOf(plan.tree, []).map(({ leaf, path }) => ({
    path,
    ...plan.conclusionOf(leaf),
  }));
  leaves.sort((a, b) => b.rows - a.rows);
  const turns = leaves.flatMap(({ path }) => path);
  const { variables, steps } = writePreparation(
    plan.columns.flatMap((column, at): TestedColumn[] => {
      const codes = new Set(
        turns.filter(({ feature }) => feature === at).map(({ value }) => value),
      );
      const tested =
        column.type === "text" ? [...codes].map((code) => column.dictionary[code]) : [];
      return codes.size > 0 ? [{ ...plan.wanted[at], tested }] : [];
    }),
  );
  const inputs = variables.filter(({ isInput }) => isInput).map(({ name }) => name);
  const labels = new Map<string, number>();
  const labelFor = (stem: string): string =>
    quoteName(`${stem}_${labels.set(stem, (labels.get(stem) ?? 0) + 1).get(stem)}`);
  const rules = leaves.map(({ path, value, title, rows, agreeing }) => {
    const stem = title
      .replace(/[^\p{L}\p{N}]+/gu, "_")
      .slice(0, 30)
      .replace(/^_|_$/g, "")
      .replace(/^(?!\p{L})/u, "Is");
    const label = labelFor(stem);
    const tests = [...new Set(path.map(({ feature }) => feature))].map((feature) =>
      testFor(plan, feature, path),
    );
    const condition = (joint: string): string =>
      `    ${label}: if (${tests.join(joint) || "true"})`;
    const action = `then prediction = ${value};`;
    const head =
      condition(" and ").length <= WIDTH ? condition(" and ") : condition("\n        and ");
    const rule =
      head.length + action.length < WIDTH ? `${head} ${action}` : `${head}\n      ${action}`;
    return `    /** Covers ${countOf(rows, "row")}; the model agrees on ${agreeing.toLocaleString("en-US")}. */\n${rule}`;
  });
  const preparing = [
    "  /** Cleans and derives as the model does. */",
    "  void preProcess() {",
    ...steps.map(([stem, text]) => `    ${labelFor(stem)}: ${text}`),
    "  }",
    "",
  ];
  const lines = [
    `/** ${plan.comment} */`,
    "ruleset Extracted {",
    ...(plan.declaration ? [`  ${plan.declaration}`] : []),
    "  variables {",
    ...variables.map(({ name, type }) => `    ${type} ${quoteName(name)};`),
    `    ${plan.type} prediction;`,
    "  }",
    ...(inputs.length > 0 ? [`  inputs { ${inputs.map(quoteName).join(", ")} };`] : []),
    "  outputs { prediction };",
    "",
    ...(steps.length > 0 ? preparing : []),
    "  void process() using MutEx {",
    rules.join("\n\n"),
    "  }",
    "}",
  ];
  return { source: `${lines.join("\n")}\n`, ruleCount: rules.length, inputs };
}

function pathsOf(node: TreeNode, path: Turn[]): { leaf: TreeNode; path: Turn[] }[] {
  const { branch } = node;
  if (!branch) return [{ leaf: node, path }];
  return [true, false].flatMap((isLeft) =>
    pathsOf(isLeft ? branch.left : branch.right, [...path, { ...branch, isLeft }]),
  );
}

/** All that a path says about one column, as one test. */
function testFor(plan: RulesPlan, feature: number, path: Turn[]): string {
  const column = plan.columns[feature];
  const name = quoteName(column.name);
  const turns = path.filter((turn) => turn.feature === feature);
  const [lefts, rights] = [true, false].map((side) =>
    turns.filter(({ isLeft }) => isLeft === side).map(({ value }) => value),
  );
  let parts: string[];
  if (column.type === "text") {
    const spellingsOf = (category: string): string[] =>
      plan
        .spellingsOf(column.name, category)
        .filter((word) => word === category || !isRespelt(plan.wanted[feature], word, category));
    const tests = (operator: string, code: number): string[] =>
      spellingsOf(column.dictionary[code]).map(
        (spelling) => `${name} ${operator} ${printString(spelling)}`,
      );
    const equal = lefts.length > 0 ? tests("==", lefts[0]) : [];
    if (equal.length === 0) parts = rights.flatMap((code) => tests("!=", code));
    else parts = equal.length > 1 ? [`(${equal.join(" or ")})`] : equal;
  } else {
    const print = (value: number): string =>
      column.type === "date" ? `date("${formatDate(Math.floor(value))}")` : printNumber(value);
    parts = [
      ...(rights.length > 0 ? [`${name} > ${print(Math.max(...rights))}`] : []),
      ...(lefts.length > 0 ? [`${name} <= ${print(Math.min(...lefts))}`] : []),
    ];
  }
  if (!plan.hasGaps(feature)) return parts.join(" and ");
  // A gap that belongs to another rule makes this one false, not unknown.
  if (turns.some((turn) => turn.missingGoesLeft !== turn.isLeft))
    return [`${name} != null`, ...parts].join(" and ");
  return `(${parts.length > 1 ? `(${parts.join(" and ")})` : parts[0]} or ${name} == null)`;
}
