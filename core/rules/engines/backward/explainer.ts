import { spanAt } from "../../debug/describe/steps";
import { textOfValue } from "../../debug/describe/values";
import * as Kind from "../../debug/journal/kinds";
import { ruleName } from "../../debug/recording/places";
import type { TreeNode, TreePicture } from "../../debug/views/pictures";
import type { BlockAtStep, Drawn } from "../../debug/pictures/blockAtStep";

const MOST_NODES = 1_000;
const DEEPEST = 100;
const SHOWN = Kind.kinds(Kind.SEEK, Kind.FIRE, Kind.SKIP, Kind.INPUT);

/** Backward's goals, with the rules tried for each and the goals that those raised. */
export function goalTree({ scene, call }: BlockAtStep): Drawn<TreePicture> {
  if (!call) return { kind: "goals", roots: [], solutions: [], cutShort: false };
  const { history, journal, ruleset, places } = scene;
  let count = 0;
  let cutShort = false;

  function nodeAt(step: number, level: number): TreeNode {
    const [kind, subject] = [journal.kind(step), journal.subject(step)];
    const span = spanAt(scene, step);
    const node = {
      step,
      place: span ? places.of(span) : null,
      children: kind === Kind.SEEK || kind === Kind.FIRE ? childrenOf(step, level + 1) : [],
    };
    if (kind === Kind.INPUT)
      return {
        ...node,
        kind: "answer",
        label: `Answer: ${textOfValue(journal.after(step))}`,
        status: "succeeded",
      };
    if (kind !== Kind.SEEK) {
      const status =
        kind === Kind.FIRE ? "succeeded" : journal.after(step) === null ? "unknown" : "failed";
      return { ...node, kind: "rule", label: ruleName(ruleset.rules[subject]), status };
    }
    const end = history.endOf(step, call!.end);
    const { name } = ruleset.variables[subject];
    const isFound =
      history.writes.latest(subject, end) > step && scene.variableAt(subject, end) !== null;
    if (isFound)
      return {
        ...node,
        kind: "goal",
        label: `${name} = ${textOfValue(scene.variableAt(subject, end))}`,
        status: "succeeded",
      };
    return {
      ...node,
      kind: "goal",
      label: name,
      status: end === call!.end && call!.isRunning ? "open" : "unknown",
    };
  }

  function childrenOf(frame: number, level: number): TreeNode[] {
    const nodes: TreeNode[] = [];
    let raised = 0;
    for (const step of history.childrenOf(frame, call!.end, SHOWN)) {
      if (count++ >= MOST_NODES || level > DEEPEST) {
        cutShort = true;
        break;
      }
      const node = nodeAt(step, level);
      // A rule is judged after the goals that its condition raised.
      if (node.kind === "rule" && journal.kind(frame) === Kind.SEEK)
        node.children.unshift(...nodes.splice(nodes.length - raised));
      raised = node.kind === "goal" ? raised + 1 : 0;
      nodes.push(node);
    }
    return nodes;
  }

  const roots = childrenOf(call.start, 0);
  return { kind: "goals", roots, solutions: [], cutShort };
}
