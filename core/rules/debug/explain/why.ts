import { ReckonError } from "../../../base/errors";
import { named } from "../../runtime/named";
import type { Struct, Value } from "../../runtime/values";
import { spanAt } from "../describe/steps";
import { factRef, jsonOf, textOfValue } from "../describe/values";
import { ruleName } from "../recording/places";
import type { Scene } from "../recording/recordedRun";
import type { Subject, Why } from "../views/explanations";
import { candidatesFor } from "./candidates";
import { causeOf } from "./causes";
import { proofsOf } from "../../engines/predicate/explain/proof";
import { type Read, resolve, variableRead } from "./reads";

export const DEFAULT_DEPTH = 50;
export const GREATEST_DEPTH = 500;
const MOST_NODES = 5_000;

/** Why a value or a fact is there at a step: the rule that made it, and so on down to the inputs. */
export function why(scene: Scene, subject: Subject, step: number, depth = DEFAULT_DEPTH): Why {
  const seen = new Set<string>();
  const explain = (read: Read, levelsLeft: number): Why => {
    const { value, step: write } = resolve(scene, read);
    const node: Why = {
      variable: read.name,
      value: jsonOf(value),
      step: write < 0 ? null : write,
      rule: null,
      because: [],
      text: textOfValue(value),
      origin: value === null ? "unset" : "initial",
      place: null,
    };
    const key = keyOf(read, write);
    const isCut = seen.has(key) || levelsLeft <= 0 || seen.size >= MOST_NODES;
    if (isCut) node.truncated = true;
    else seen.add(key);
    if (read.holder.kind === "solutions") {
      return { ...node, ...proofsOf(scene, scene.solutionSteps(read.at), isCut ? 0 : levelsLeft) };
    }
    if (write < 0) return node;
    const { rule, reads, ...cause } = causeOf(scene, write);
    const span = spanAt(scene, write) ?? rule;
    Object.assign(node, cause, {
      rule: rule ? ruleName(rule) : null,
      place: span ? scene.places.of(span) : null,
    });
    if (cause.origin === "initial" && value === null) node.origin = "unset";
    if (isCut) return node;
    const distinct = new Map(reads.map((each) => [keyOf(each, resolve(scene, each).step), each]));
    node.because = [...distinct.values()].map((each) => explain(each, levelsLeft - 1));
    return node;
  };
  const read = readOf(scene, subject, step);
  const root = explain(read, Math.min(depth, GREATEST_DEPTH));
  if (read.holder.kind !== "variable" || !["unset", "initial"].includes(root.origin)) return root;
  return { ...root, ...candidatesFor(scene, read.holder.variable, step) };
}

function keyOf({ holder }: Read, write: number): string {
  if (holder.kind === "variable") return `v${holder.variable} ${write}`;
  if (holder.kind === "field") return `f${holder.object.$serial}.${holder.field} ${write}`;
  if (holder.kind === "fact") return `f${holder.fact.$serial} ${write}`;
  return `${holder.kind === "local" ? holder.local : "solutions"} ${write}`;
}

function readOf(scene: Scene, subject: Subject, at: number): Read {
  const { variables } = scene.ruleset;
  if ("variable" in subject) {
    const name = subject.variable;
    const [solution] = scene
      .solutionSteps(at)
      .map((step) => scene.journal.after(step) as Map<string, Value>);
    const isSolved = name === "solutions" || solution?.has(name);
    if (isSolved && !variables.some((each) => each.name === name))
      return { name: "solutions", holder: { kind: "solutions" }, at };
    return variableRead(scene, named(variables, name, "variable").index, at);
  }
  const fact = factWithId(scene, subject.fact);
  scene.goTo(at);
  const { title } = factRef(scene, fact);
  if (subject.field === undefined) return { name: title, holder: { kind: "fact", fact }, at };
  const { index } = named(scene.ruleset.classes[fact.$class].fields, subject.field, "field");
  return {
    name: `${subject.field} of ${title}`,
    holder: { kind: "field", object: fact, field: index },
    at,
  };
}

function factWithId({ ledger }: Scene, id: number): Struct {
  const fact = ledger.withId(id);
  if (fact) return fact;
  throw new ReckonError(`There is no fact ${id}.`, {
    hint: "Facts count from 1, in order of assertion.",
  });
}
