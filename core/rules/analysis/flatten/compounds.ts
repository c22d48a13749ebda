import type { Formula } from "../../../formula";
import type { Compound, FlatValue } from "./flat";

export const isCompound = (value: FlatValue): value is Compound =>
  typeof value === "object" && ("items" in value || "choices" in value || "fields" in value);

export function mapFormulas(value: FlatValue, change: (formula: Formula) => Formula): FlatValue {
  if (!isCompound(value)) return change(value);
  if ("fields" in value) {
    const fields = Object.entries(value.fields).map(([name, part]) => [
      name,
      mapFormulas(part, change),
    ]);
    return { fields: Object.fromEntries(fields) as Record<string, FlatValue> };
  }
  const parts = ("items" in value ? value.items : value.choices).map((part) => ({
    when: change(part.when),
    value: mapFormulas(part.value, change),
  }));
  return "items" in value ? { items: parts } : { choices: parts };
}

export function formulasIn(value: FlatValue): Formula[] {
  const formulas: Formula[] = [];
  mapFormulas(value, (formula) => (formulas.push(formula), formula));
  return formulas;
}
