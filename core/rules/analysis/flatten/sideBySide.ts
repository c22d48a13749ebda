// Two flattened rulesets over the same inputs, and where they differ.
import {
  type Formula,
  isCall,
  isColumn,
  type OperationName,
  renameColumns,
  typeOf,
} from "../../../formula";
import { callOf } from "../../language/formulas/lower";
import { isCompound, mapFormulas } from "./compounds";
import type { Flat, FlatInput, FlatStep, FlatValue } from "./flat";
import { stepPrefix } from "./steps";
import { areAlike } from "./values";

const TRUE = callOf("true");
const FALSE = callOf("false");

/**
 * Both with the same inputs and steps. What they compute alike is one step. An input keeps its
 * domain only if both have it. Gives nothing if an input's types differ.
 */
export function sideBySide(one: Flat, other: Flat): [Flat, Flat] | undefined {
  const byName = new Map(one.inputs.map((input) => [input.name, input]));
  for (const input of other.inputs) {
    const { name, type } = input;
    const first = byName.get(name) ?? input;
    if (first.type !== type) return undefined;
    const isAlike = JSON.stringify(first.domain) === JSON.stringify(input.domain);
    byName.set(name, isAlike ? first : { name, type });
  }
  const inputs: FlatInput[] = [...byName.values()];
  const prefix = stepPrefix(inputs);
  const steps: FlatStep[] = [];
  const names = new Map<string, string>();
  const shared = (step: FlatStep): string => {
    const key = JSON.stringify({ ...step, name: undefined, line: undefined });
    if (!names.has(key)) {
      names.set(key, prefix + steps.length);
      steps.push({ ...step, name: names.get(key)! });
    }
    return names.get(key)!;
  };

  function moved(flat: Flat): Flat {
    const renamed = new Map<string, string>();
    // Each operation becomes a step, since one side may name a part that the other has in place.
    const move = (formula: Formula, line = 1): Formula => {
      if (!isCall(formula)) return renameColumns(formula, (name) => renamed.get(name) ?? name);
      const args = formula.args.map((arg) => move(arg, line));
      if (!args.some(isColumn)) return { op: formula.op, args };
      const column = shared({ name: "", line, formula: { op: formula.op, args } });
      return { column, type: typeOf(formula) as "number" };
    };
    const each = <Held extends FlatValue>(values: Record<string, Held>): Record<string, Held> =>
      Object.fromEntries(
        Object.entries(values).map(([name, value]) => [name, mapFormulas(value, move) as Held]),
      );
    for (const step of flat.steps) {
      if ("formula" in step) {
        const formula = move(step.formula, step.line);
        renamed.set(step.name, isColumn(formula) ? formula.column : shared({ ...step, formula }));
      } else renamed.set(step.name, shared({ ...step, inputs: each(step.inputs) }));
    }
    return {
      inputs,
      steps,
      values: each(flat.values),
      compounds: each(flat.compounds),
      ends: flat.ends.map(({ value, fails }) => ({ value: move(value), fails: move(fails) })),
      fired: flat.fired.map((formula) => move(formula)),
      fails: move(flat.fails),
    };
  }
  return [moved(one), moved(other)];
}

/**
 * Of two that are side by side: a flag that is true wherever one of these outputs differs. For a
 * list or an object it may be true elsewhere too, as where two lists get one item from different rules.
 */
export function mayDiffer(one: Flat, other: Flat, names: readonly string[]): Formula {
  const valueIn = ({ values, compounds }: Flat, name: string): FlatValue | undefined =>
    Object.hasOwn(values, name)
      ? values[name]
      : Object.hasOwn(compounds, name)
        ? compounds[name]
        : undefined;
  return any(
    names.map((name) => {
      const [a, b] = [valueIn(one, name), valueIn(other, name)];
      return a === undefined || b === undefined ? TRUE : differ(a, b);
    }),
  );
}

function any(flags: Formula[]): Formula {
  const open = flags.filter((flag) => flag !== FALSE);
  return open.length > 1 ? { op: "or", args: open } : (open[0] ?? FALSE);
}

const both = (a: Formula, b: Formula): Formula => (b === FALSE ? b : callOf("and", a, b));

const isEqual = (a: FlatValue, b: FlatValue): boolean => JSON.stringify(a) === JSON.stringify(b);

function differ(a: FlatValue, b: FlatValue): Formula {
  if (isEqual(a, b)) return FALSE;
  if (isCompound(a) && "choices" in a) {
    const others = isCompound(b) && "choices" in b ? b.choices : [];
    if (others.length !== a.choices.length || others.length <= FEW_CHOICES)
      return others.length > FEW_CHOICES
        ? TRUE
        : any(a.choices.map(({ when, value }) => both(when, differ(value, b))));
    return differInTurn(a.choices, others);
  }
  if (isCompound(b) && "choices" in b) return differ(b, a);
  if (!isCompound(a) && !isCompound(b)) return differSimply(a, b);
  if (!isCompound(a) || !isCompound(b)) return TRUE;
  if ("items" in a && "items" in b) return differInTurn(a.items, b.items);
  if (!("fields" in a && "fields" in b)) return TRUE;
  const names = Object.keys(a.fields);
  if (names.join("\n") !== Object.keys(b.fields).join("\n")) return TRUE;
  return any(names.map((name) => differ(a.fields[name], b.fields[name])));
}

/** Up to so many, each choice is set against each of the other side's. */
const FEW_CHOICES = 30;

type Parts = { when: Formula; value: FlatValue }[];

/** Pairs the parts in order. One that has no partner has to be absent. */
function differInTurn(own: Parts, others: Parts): Formula {
  const [shorter, longer] = own.length <= others.length ? [own, others] : [others, own];
  let spare = longer.length - shorter.length;
  let at = 0;
  return any(
    longer.map(({ when, value }) => {
      const partner = shorter.at(at);
      if (!partner || (spare > 0 && !isEqual(value, partner.value))) {
        spare--;
        return when;
      }
      at++;
      return any([differ(when, partner.when), both(when, differ(value, partner.value))]);
    }),
  );
}

function differSimply(a: Formula, b: Formula): Formula {
  const types = [typeOf(a), typeOf(b)];
  // Outputs show a date as text, and a Decimal as a number.
  const conversion: OperationName | false = types.includes("decimal")
    ? "decimal"
    : types.includes("text") && "dateText";
  const from = conversion === "decimal" ? "number" : "date";
  const [x, y] = [a, b].map((side) =>
    conversion && typeOf(side) === from ? callOf(conversion, side) : side,
  );
  if (areAlike(x, y)) return callOf("not", callOf("isIn", x, y));
  return any([callOf("isKnown", x), callOf("isKnown", y)]);
}
