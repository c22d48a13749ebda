// From the nodes of a graph to steps: what is read twice gets a name, and the rest is written in place.
import type { Formula } from "../../../formula";
import type { FlatInput, FlatStep, Obstacle } from "./flat";
import { isNode, type Node } from "./graph";

/** Of operations inside one another, in one step. */
const MOST_DEPTH = 12;

/** What the names of steps start with, and no input's does. */
export function stepPrefix(inputs: readonly FlatInput[]): string {
  let prefix = "#";
  while (inputs.some(({ name }) => name.startsWith(prefix))) prefix += "#";
  return prefix;
}

const readBy = ({ model, call }: Node): Formula[] =>
  model ? Object.values(model.inputs) : (call?.args ?? []);

/** The nodes that some formulas need, each after those that it reads, and how often each is read. */
function needed(roots: readonly Formula[]): [Node[], Map<Node, number>] {
  const uses = new Map<Node, number>();
  const use = (formula: Formula): unknown =>
    isNode(formula) && uses.set(formula, (uses.get(formula) ?? 0) + 1);
  roots.forEach(use);
  for (const node of uses.keys()) readBy(node).forEach(use);
  return [[...uses.keys()].sort((a, b) => a.id - b.id), uses];
}

/** For any of some formulas: why it cannot be written, if it cannot. */
export function obstacleFinder(roots: readonly Formula[]): (root: Formula) => Obstacle | undefined {
  const found = new Map<Formula, Obstacle>();
  for (const node of needed(roots)[0]) {
    const obstacle = node.obstacle ?? found.get(readBy(node).find((arg) => found.has(arg)) ?? 0);
    if (obstacle) found.set(node, obstacle);
  }
  return (root) => found.get(root);
}

/** The steps that `roots` need, and each root as a formula over them. */
export function stepsFor(
  roots: readonly Formula[],
  inputs: readonly FlatInput[],
): { steps: FlatStep[]; formulaOf: (root: Formula) => Formula } {
  const prefix = stepPrefix(inputs);
  const [nodes, uses] = needed(roots);
  const steps: FlatStep[] = [];
  const formulas = new Map<Formula, Formula>();
  const depths = new Map<Formula, number>();
  const formulaOf = (root: Formula): Formula => formulas.get(root) ?? root;
  for (const node of nodes) {
    const { type, line, model, call } = node;
    const name = prefix + steps.length;
    if (model) {
      const given = Object.entries(model.inputs).map(([column, arg]) => [column, formulaOf(arg)]);
      steps.push({
        name,
        line,
        ...model,
        inputs: Object.fromEntries(given) as typeof model.inputs,
      });
    } else if (!call) {
      formulas.set(node, { column: node.column, type });
      continue;
    } else {
      const formula = { op: call.op, args: call.args.map(formulaOf) };
      const depth =
        1 + readBy(node).reduce<number>((most, arg) => Math.max(most, depths.get(arg) ?? 0), 0);
      const isInPlace = uses.get(node) === 1 && depth < MOST_DEPTH;
      if (isInPlace || node.value !== undefined) {
        formulas.set(node, formula);
        depths.set(node, depth);
        continue;
      }
      steps.push({ name, line, formula });
    }
    formulas.set(node, { column: name, type });
  }
  return { steps, formulaOf };
}
