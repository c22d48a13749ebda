// pandas or a database may hold the code 02134 as 2134. The rules and their models tell which zeros to put back.
import { type Formula, isCall, isColumn, typeOf } from "../formula";
import { type FlatInput, formulasIn } from "../rules";
import type { RulesDecision } from "./decision";

const WHOLE_TESTS = ["eq", "ne", "isIn"];

const textsIn = (formulas: Formula[]): string[] =>
  formulas.flatMap((each) => (typeof each === "object" && "text" in each ? each.text : []));

/** The texts that an input is matched with as it is, and those that meet a part or a form of it. */
function textsMet(
  input: string,
  { flat, models }: RulesDecision,
): Record<"whole" | "partial", Set<string>> {
  const [whole, partial] = [new Set<string>(), new Set<string>()];
  const carriers = new Set([input]);
  const isInput = (formula: Formula): boolean => isColumn(formula) && formula.column === input;
  /** Whether it gives text that is made from the input. */
  const visit = (formula: Formula): boolean => {
    if (!isCall(formula)) return isColumn(formula) && carriers.has(formula.column);
    const { op, args } = formula;
    if (!args.map(visit).includes(true)) return false;
    const met = WHOLE_TESTS.includes(op) && args.some(isInput) ? whole : partial;
    for (const text of textsIn(args)) met.add(text);
    return typeOf(formula) === "text";
  };
  for (const step of flat.steps) {
    if ("formula" in step) {
      if (visit(step.formula)) carriers.add(step.name);
      continue;
    }
    for (const column of models.get(step.model)!.inputs) {
      if (column.type !== "category" || !Object.hasOwn(step.inputs, column.name)) continue;
      const given = step.inputs[column.name];
      if (!visit(given)) continue;
      for (const text of column.categories) (isInput(given) ? whole : partial).add(text);
    }
  }
  const outputs = [...Object.values(flat.values), ...Object.values(flat.compounds)];
  [flat.fails, ...outputs.flatMap(formulasIn)].forEach(visit);
  return { whole, partial };
}

/** The texts that a String input's numbers may stand for. None if the rules look for zeros in a part of it. */
export function codesOf(
  { name, domain }: FlatInput,
  decision: RulesDecision,
): readonly string[] | undefined {
  if (domain?.kind === "categorical") return domain.values;
  const { whole, partial } = textsMet(name, decision);
  return [...partial].some((text) => /^0\d*$/.test(text)) ? undefined : [...whole];
}
