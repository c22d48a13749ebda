import type { Block } from "../../language/checked";
import { parseRuleset } from "../../language/parse/parse";
import { definedPredicates } from "../../language/predicates/checkClauses";
import type { Planner } from "../../compiler/compiler";
import { LIBRARY_CLAUSES } from "./builtins/libraryClauses";
import { compileLoops } from "./compileLoop";
import { SyntaxEncoder } from "./encodeSyntax";
import type { Encoded } from "./machine/encoding";
import type { PredicatePlan } from "./plan";

let library: Encoded[] | undefined;

function readLibrary(): Encoded[] {
  const rules = LIBRARY_CLAUSES.replace(/^(?=\S)/gm, ": ");
  const { syntax, findings } = parseRuleset(`ruleset L { void p() using Predicate {${rules}} }`);
  if (findings.length > 0) throw new Error(`the Prolog library is faulty: ${findings[0].message}`);
  return syntax.members
    .flatMap((member) => (member.kind === "block" ? member.rules : []))
    .flatMap(({ body }) => (body.kind === "clause" ? [new SyntaxEncoder().encode(body.term)] : []));
}

function planBlock(block: Block, debug: boolean): Omit<PredicatePlan, "loops" | "libraryLoops"> {
  const declared = definedPredicates(block);
  const own = new Set(declared);
  const inputs = new Set<number>();
  const clauses: Encoded[] = [];
  const sitedBodies: (Encoded | null)[] = [];
  for (const { body: clause } of block.rules) {
    if (clause.kind !== "clause") throw new Error("a Predicate block holds only clauses");
    const encoder = new SyntaxEncoder(inputs);
    const { head, body } = clause;
    clauses.push(
      body ? encoder.encode(body, encoder.encode(head, [[":-", 2]])) : encoder.encode(head),
    );
    if (debug) sitedBodies.push(body ? encoder.encodeSited(body, own) : null);
  }
  const encoder = new SyntaxEncoder(inputs);
  const goal =
    block.goal && (debug ? encoder.encodeSited(block.goal, own) : encoder.encode(block.goal));
  return {
    library: (library ??= readLibrary()),
    declared,
    clauses,
    sitedBodies: debug ? sitedBodies : undefined,
    goal,
    shown: encoder.named.filter(([name]) => !name.startsWith("_")),
    inputs: [...inputs],
  };
}

export const PREDICATE_PLANNER: Planner = {
  plan(block, compiler) {
    const plan = planBlock(block, compiler.debug);
    const loops = (clauses: Encoded[]): string =>
      compiler.debug ? "" : compileLoops(clauses, (value) => compiler.literal(value)).join(",\n");
    // JSON is read several times as fast as the same data written as JavaScript.
    const data = `JSON.parse(${compiler.literal(JSON.stringify(plan))})`;
    return `{...${data},loops:[${loops(plan.clauses)}],libraryLoops:[${loops(plan.library)}]}`;
  },
};
