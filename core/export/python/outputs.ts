// A ruleset's outputs as Python shows them, and their types.
import { bracketed, type Formula, isConstant, pythonText, typeOf } from "../../formula";
import { type FlatValue, isCompound, type Ruleset, type Type } from "../../rules";

/** Lists and objects deeper inside one another than this are built in statements of their own. */
const MOST_DEPTH = 6;
const OBJECT: Type = { kind: "object" };

const SIMPLE: Partial<Record<Type["kind"], string>> = {
  boolean: "bool",
  integer: "int",
  double: "float",
  decimal: "Decimal",
  string: "str",
  date: "str",
};

export function annotationOf(type: Type): string {
  if (type.kind === "list") return `list[${annotationOf(type.element)}] | None`;
  if (type.kind === "class") return "dict[str, Any] | None";
  return type.kind in SIMPLE ? `${SIMPLE[type.kind]} | None` : "Any";
}

export interface OutputScope {
  classes: Ruleset["classes"];
  print(formula: Formula): string;
  assign(code: string): string;
}

export function outputOf(value: FlatValue, type: Type, scope: OutputScope, depth = 0): string {
  if (!isCompound(value)) return shown(value, type, scope.print(value));
  if (depth > MOST_DEPTH) return scope.assign(outputOf(value, type, scope));
  const inner = (part: FlatValue, own = OBJECT): string => outputOf(part, own, scope, depth + 1);
  if ("fields" in value) {
    const fields = type.kind === "class" ? scope.classes[type.index].fields : [];
    const pairs = Object.entries(value.fields).map(
      ([name, part]) =>
        `${pythonText(name)}: ${inner(part, fields.find((field) => field.name === name)?.type)}`,
    );
    return bracketed("{", pairs, "}");
  }
  const [parts, own] =
    "items" in value
      ? [value.items, type.kind === "list" ? type.element : OBJECT]
      : [value.choices, type];
  const pairs = parts.map((part) => [scope.print(part.when), inner(part.value, own)]);
  const list = pairs.every(([when]) => when === "True")
    ? bracketed(
        "[",
        pairs.map(([, item]) => item),
        "]",
      )
    : bracketed(
        "_those(",
        pairs.map((pair) => `(${pair.join(", ")})`),
        ")",
      );
  return "items" in value ? list : `${list}[0]`;
}

function shown(formula: Formula, { kind }: Type, code: string): string {
  const type = typeOf(formula);
  if (code === "None") return code;
  if (type === "date") return `_date_text(${code})`;
  if (type !== "number") return code;
  if (kind === "decimal") return `_decimal(${code})`;
  if (kind !== "integer") return code;
  return isConstant(formula) ? code.replace(/\.0$/, "") : `_as_int(${code})`;
}
