import { ReckonError } from "../../../base/errors";
import { ruleName } from "../../analysis/wording";
import { named } from "../../runtime/named";
import type { Struct, Value } from "../../runtime/values";
import { spanAt } from "../describe/steps";
import { factRef, jsonOf, textOfValue } from "../describe/values";
import type { RecordedRun } from "../recording/recordedRun";
import type { Subject, Why } from "../views/explanations";
import { causeOf } from "./causes";
import { type Read, resolve, variableRead } from "./reads";
import { candidatesFor } from "./whyNot";

export const DEFAULT_DEPTH = 50;
export const GREATEST_DEPTH = 500;
const MOST_SOLUTIONS = 20;
const MOST_NODES = 5_000;

/** Why a value or a fact is there at a step: the rule that made it, and so on down to the inputs. */
export function why(run: RecordedRun, subject: Subject, step: number, depth = DEFAULT_DEPTH): Why {
  const seen = new Set<string>();
  const explain = (read: Read, levelsLeft: number): Why => {
    const { value, step: write } = resolve(run, read);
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
      return { ...node, ...proofsOf(run, run.solutionSteps(read.at), isCut ? 0 : levelsLeft) };
    }
    if (write < 0) return node;
    const { rule, reads, ...cause } = causeOf(run, write);
    const span = spanAt(run, write) ?? rule;
    Object.assign(node, cause, {
      rule: rule ? ruleName(rule) : null,
      place: span ? run.places.of(span) : null,
    });
    if (cause.origin === "initial" && value === null) node.origin = "unset";
    if (isCut) return node;
    const distinct = new Map(reads.map((each) => [keyOf(each, resolve(run, each).step), each]));
    node.because = [...distinct.values()].map((each) => explain(each, levelsLeft - 1));
    return node;
  };
  const read = readOf(run, subject, step);
  const root = explain(read, Math.min(depth, GREATEST_DEPTH));
  if (read.holder.kind !== "variable" || !["unset", "initial"].includes(root.origin)) return root;
  return { ...root, ...candidatesFor(run, read.holder.variable, step) };
}

/** The proofs of the first few solutions, as the causes of the list of them. */
function proofsOf(
  run: RecordedRun,
  solutions: number[],
  levels: number,
): Pick<Why, "origin" | "rule" | "because" | "truncated"> {
  const because = solutions.slice(0, MOST_SOLUTIONS).flatMap((step) => {
    const block = run.journal.subject(run.history.parentOf(step));
    return run.explainerOf(block).proofOf?.(run, step, levels - 1) ?? [];
  });
  return {
    origin: "rule",
    rule: because.at(-1)?.rule ?? null,
    because: levels > 0 ? because : [],
    ...(solutions.length > MOST_SOLUTIONS && { truncated: true }),
  };
}

function keyOf({ holder }: Read, write: number): string {
  if (holder.kind === "variable") return `v${holder.variable} ${write}`;
  if (holder.kind === "field") return `f${holder.object.$serial}.${holder.field} ${write}`;
  if (holder.kind === "fact") return `f${holder.fact.$serial} ${write}`;
  return `${holder.kind === "local" ? holder.local : "solutions"} ${write}`;
}

function readOf(run: RecordedRun, subject: Subject, at: number): Read {
  const { variables } = run.ruleset;
  if ("variable" in subject) {
    const name = subject.variable;
    const [solution] = run
      .solutionSteps(at)
      .map((step) => run.journal.after(step) as Map<string, Value>);
    const isSolved = name === "solutions" || solution?.has(name);
    if (isSolved && !variables.some((each) => each.name === name))
      return { name: "solutions", holder: { kind: "solutions" }, at };
    return variableRead(run, named(variables, name, "variable").index, at);
  }
  const fact = factWithId(run, subject.fact);
  run.goTo(at);
  const { title } = factRef(run, fact);
  if (subject.field === undefined) return { name: title, holder: { kind: "fact", fact }, at };
  const { index } = named(run.ruleset.classes[fact.$class].fields, subject.field, "field");
  return {
    name: `${subject.field} of ${title}`,
    holder: { kind: "field", object: fact, field: index },
    at,
  };
}

function factWithId({ ledger }: RecordedRun, id: number): Struct {
  const fact = ledger.withId(id);
  if (fact) return fact;
  throw new ReckonError(`There is no fact ${id}.`, {
    hint: "Facts count from 1, in order of assertion.",
  });
}
