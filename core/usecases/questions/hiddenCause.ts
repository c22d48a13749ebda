import type { Obstacle, Ruleset } from "../../rules";
import { ENGINES, hasTrait, isScalar, lineAt, statementsOf, walkRuleset } from "../../rules";
import type { RunRequest } from "../runRules";

const RANDOM = ["random", "randomInteger"];

/** Something besides the inputs that may decide a run, so that to try them all proves nothing. */
export function hiddenCause(
  ruleset: Ruleset,
  { now, facts = [] }: RunRequest,
): Obstacle | undefined {
  const { variables, blocks, classes, rules } = ruleset;
  const causes: [offset: number, message: string][] = [];
  let changesInPlace = rules
    .flatMap(statementsOf)
    .some(
      (action) => action.kind === "assign" && !["variable", "local"].includes(action.target.kind),
    );
  let changesTable = false;
  walkRuleset(ruleset, (part) => {
    const add = (message: string): number => causes.push([part.from, message]);
    if (part.kind === "callHost") add("A function from outside may give anything.");
    if (part.kind !== "builtin") return;
    changesInPlace ||= !part.pure && !hasTrait(part, "onlyPrints");
    changesTable ||= !part.pure && part.id.startsWith("Table.");
    if (RANDOM.includes(part.id)) add("A random number may be anything.");
    if (hasTrait(part, "readsClock") && now === undefined) add("The clock may show any time.");
    if (hasTrait(part, "switchesRule") || hasTrait(part, "setsParameter"))
      add("This lasts from one row to the next.");
  });
  const written = new Set(blocks.flatMap(({ name, writes }) => (name === "init" ? [] : writes)));
  for (const { index, name, type, from, static: lasts } of variables) {
    const mayChange =
      type.kind === "table"
        ? changesTable
        : changesInPlace && !isScalar(type) && !["model", "timePeriod"].includes(type.kind);
    if (lasts && (written.has(index) || mayChange))
      causes.push([from, `"${name}" lasts from one row to the next.`]);
    if (type.kind === "timePeriod" && now === undefined)
      causes.push([from, `"${name}" depends on the clock.`]);
  }
  for (const { engine, from } of blocks) {
    if (!ENGINES.has(engine)) causes.push([from, `The engine ${engine} may do anything.`]);
    else if (ENGINES.get(engine)!.remembers && facts.length === 0)
      causes.push([
        from,
        `${engine} keeps its facts from one row to the next, and none are given.`,
      ]);
  }
  if (facts.length === 0)
    for (const { name, from } of classes) causes.push([from, `There may be any facts of ${name}.`]);
  const [first] = causes;
  return first && { line: lineAt(ruleset, first[0]), message: first[1] };
}
