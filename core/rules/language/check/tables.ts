/** A decision table becomes a block, and each of its rows an `if` rule. */
import { countOf, joined } from "../../../base";
import type { Block, Expression, Rule, RuleBody, Statement } from "../checked";
import { TABLE_ENGINE } from "../engines";
import type { Name, Span, TableSyntax } from "../syntax/tree";
import { HIT_POLICIES, type HitPolicy, isHitPolicy } from "../tables/policies";
import { layoutOf, readOutputHeading, rowName } from "../tables/table";
import { BOOLEAN } from "../types";
import { addRule, declareBlock, declareLabel } from "./blocks";
import { expressionIn, inputCellChecker } from "./cells";
import { docOf } from "./comments";
import { type Context, FAULTY } from "./context";
import type { Checker } from "./expressions";
import { arithmetic } from "./operators";
import type { Recall } from "./recall";
import {
  assignAt,
  checkOutputColumn,
  type Keep,
  literalAt,
  type OutputColumn,
} from "./tableOutputs";

type Layout = ReturnType<typeof layoutOf>;

const NONE: number[] = [];
const FORM = "A table starts with a row such as | amount | kind | -> rate |";

/** Declares a table and its rows, and returns their checking, for when all blocks are declared. */
export function declareTable(context: Context, syntax: TableSyntax): (recall?: Recall) => void {
  const { name, parameters, before, from, to } = syntax;
  const layout = layoutOf(syntax);
  layout.rows.forEach(({ label, from, to }, at) => {
    const stub = { kind: "rule", body: { kind: "invalid", from, to }, from, to } as const;
    if (label) declareLabel(context, { ...stub, label });
    else context.register(context.labels, { text: rowName(name.text, at), from, to }, stub, "rule");
  });
  const type = { name: { ...name, text: "void" }, dimensions: 0, from, to };
  const engine = { ...name, text: TABLE_ENGINE };
  return declareBlock(
    context,
    { kind: "block", type, name, parameters, engine, settings: [], rules: [], before, from, to },
    (checker, block, _, recall) =>
      checkTable(
        checker,
        block,
        isHitPolicy(syntax.policy) ? syntax.policy : "first",
        layout,
        recall,
      ),
  );
}

function checkTable(
  checker: Checker,
  block: Block,
  policy: HitPolicy,
  layout: Layout,
  recall?: Recall,
): void {
  const { context } = checker;
  const { header, headings, rows } = layout;
  const outputHeadings = headings.map(readOutputHeading);
  const inputCount = outputHeadings.findIndex(Boolean);
  if (!header || inputCount < 0) {
    context.error(header ?? block.nameSpan, "bad-table", `${block.name} has no output.`, FORM);
    return;
  }
  const start: Statement[] = [];
  const keep: Keep = (name, type, { from, to }, first) => {
    const { locals } = context.ruleset;
    const local = { index: locals.length, name, type, role: "shared" as const, from, to };
    locals.push(local);
    block.shared.push(local);
    const target = { kind: "local" as const, local: local.index, type, from, to };
    if (first) start.push(assignAt(local, target, first));
    return target;
  };
  const inputs = headings.slice(0, inputCount).map((heading) => {
    const value = checker.value(expressionIn(checker, heading, FORM));
    return isDirect(value) ? value : keep(heading.text, value.type, heading, value);
  });
  const outputs = checkOutputs(checker, headings.slice(inputCount), policy, keep);
  const add = (span: Span, body: RuleBody, rest?: Partial<Rule>): Rule =>
    addRule(context, block, ruleOf(block, span, body, rest));
  block.table = { policy, inputs, outputs: outputs.flatMap((column) => column?.target ?? []) };
  if (start.length > 0) add(header, { kind: "assertion", actions: start });

  const testers = inputs.map((subject) => inputCellChecker(checker, subject));
  function checkRow(row: Layout["rows"][number], label: string): Rule {
    if (row.cells.length !== headings.length) {
      const message = `${label} has ${countOf(row.cells.length, "cell")}, but the table has ${countOf(headings.length, "column")}.`;
      context.error(row, "bad-table", message, "Put a bar inside text in double quotes.");
    }
    const cellAt = (at: number): Name => row.cells[at] ?? { text: "", from: row.to, to: row.to };
    const cells = testers.map((testOf, at) => {
      const cell = cellAt(at);
      return { test: testOf(cell), from: cell.from, to: cell.to };
    });
    const lowered = outputs.map((column, at) => column?.lower(cellAt(inputCount + at)));
    const condition = allOf(
      row,
      joined(cells, ({ test }) => (test ? [test] : [])),
    );
    const actions = joined(lowered, (each) => each?.actions ?? []);
    const ranks = lowered.map((each) => each?.rank ?? 0);
    const priority = HIT_POLICIES[policy].ranks ? priorityOf(context, row, outputs, ranks) : 1;
    const body: RuleBody = { kind: "if", condition, actions };
    return ruleOf(block, row, body, { cells, enabled: !row.disabled, priority });
  }
  // Rows share the expressions of the headings, which must not have moved.
  const heading = [policy, header.from, context.ruleset.source.slice(header.from, header.to)];
  const recalled = recall?.within(context, block, heading);
  rows.forEach((row, position) => {
    const label = row.label?.text ?? rowName(block.name, position);
    const check = (): Rule => checkRow(row, label);
    const rule = addRule(context, block, recalled?.(row.cells[0] ?? row, row, check) ?? check());
    rule.label = label;
    rule.comment = row.note ?? docOf(row).comment;
  });

  const actions = outputs.flatMap((column) => column?.otherwise ?? []);
  if (actions.length === 0) return;
  const span = { from: headings[inputCount].from, to: headings.at(-1)!.to };
  const body: RuleBody = { kind: "if", condition: literalAt(span, true), actions };
  block.table.otherwise = add(span, body, { label: `${block.name} default` }).index;
}

function checkOutputs(
  checker: Checker,
  headings: readonly Name[],
  policy: HitPolicy,
  keep: Keep,
): (OutputColumn | undefined)[] {
  const { context } = checker;
  const names = new Map<string, unknown>();
  const columns = headings.map((cell) => {
    const heading = readOutputHeading(cell);
    if (heading) context.register(names, heading.name, heading, "column for an output");
    else context.error(cell, "bad-table", "An input cannot follow an output.", FORM);
    return heading && checkOutputColumn(checker, heading, policy, keep);
  });
  if (HIT_POLICIES[policy].ranks && columns.every((column) => column?.listed === 0)) {
    const message = `The hit policy ${policy} needs the values of an output in order.`;
    const hint = "List them, the highest priority first: -> decision in decline, refer, accept";
    context.error(headings[0], "bad-table", message, hint);
  }
  return columns;
}

/** Any other input is worked out once in each call, and not once for each row. */
function isDirect(value: Expression): boolean {
  if (value.kind === "field") return isDirect(value.object);
  return value.kind === "variable" || value.kind === "local" || value.type === FAULTY;
}

function allOf({ from, to }: Span, operands: Expression[]): Expression {
  if (operands.length > 1) return { kind: "and", operands, type: BOOLEAN, from, to };
  return operands[0] ?? literalAt({ from, to }, true);
}

/** The ranks of a row's outputs as the digits of one number, from 1 up: the leftmost counts most. */
function priorityOf(
  context: Context,
  row: Span,
  outputs: readonly (OutputColumn | undefined)[],
  ranks: readonly (number | Expression)[],
): number | Expression {
  let [fixed, weight] = [1, 1];
  const varying: Expression[] = [];
  for (let at = ranks.length - 1; at >= 0; at--) {
    const rank = ranks[at];
    if (typeof rank === "number") fixed += rank * weight;
    else varying.push(arithmetic(context, row, "*", rank, literalAt(row, weight)));
    weight *= (outputs[at]?.listed ?? 0) + 1;
  }
  if (varying.length === 0) return fixed;
  return varying.reduce(
    (sum, part) => arithmetic(context, row, "+", sum, part),
    literalAt(row, fixed),
  );
}

function ruleOf(
  block: Block,
  { from, to }: Span,
  body: RuleBody,
  { label, cells, enabled = true, priority = 1 }: Partial<Rule> = {},
): Rule {
  return {
    index: 0,
    block: block.index,
    line: 0,
    label,
    cells,
    comment: undefined,
    enabled,
    periods: NONE,
    priority,
    specificity: 0,
    body,
    reads: NONE,
    writes: NONE,
    conditionReads: NONE,
    from,
    to,
  };
}
