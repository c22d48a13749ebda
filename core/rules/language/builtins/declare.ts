import type { Builtin, BuiltinParameter, TypePattern } from "../signature";
import { listOf, type SimpleKind } from "../types";

/**
 * A signature and its line of help. In `!Series.add(Object value?, Object rest...): void`, `!` marks
 * a side effect, a leading type makes a method, and `?` an optional parameter. Names after a `|`
 * are other spellings. `new` makes a constructor, and a name without brackets is a value.
 */
export type Declaration = [signature: string, help: string];

const SIGNATURE = /^(!)?(new )?(?:((?!Math\.)[A-Z]\w*|\w+\[\])\.)?([\w.|]+)(?:\((.*)\))?: (\S+)$/;
const PLACEHOLDERS = [
  "T",
  "T[]",
  "number",
  "number[]",
  "numbers",
  "fact",
  "class",
  "rule",
  "block",
];

function readType(text: string): TypePattern {
  if (PLACEHOLDERS.includes(text)) return text as TypePattern;
  if (text === "List") return listOf({ kind: "object" });
  const kind = (text[0].toLowerCase() + text.slice(1).replaceAll("[]", "")) as SimpleKind;
  return text.endsWith("[]") ? listOf({ kind }) : { kind };
}

function readParameter(text: string): BuiltinParameter {
  const [type, name] = text.split(" ");
  return {
    name: name.replace(/\W+$/, ""),
    type: readType(type),
    ...(name.endsWith("?") && { optional: true }),
    ...(name.endsWith("...") && { rest: true }),
  };
}

/** Spells out declarations. Overloads and other spellings get ids that differ only after a `#`. */
export function declare(declarations: readonly Declaration[]): Builtin[] {
  const uses = new Map<string, number>();
  return declarations.flatMap(([signature, help]) => {
    const [, effect, isNew, receiver, spellings, list, result] = SIGNATURE.exec(signature)!;
    const names = spellings.split("|");
    const parameters = list ? list.split(", ").map(readParameter) : [];
    if (receiver) parameters.unshift({ name: "self", type: readType(receiver) });
    const owner = receiver?.endsWith("[]") ? "List" : receiver;
    const key = isNew ? `new ${names[0]}` : owner ? `${owner}.${names[0]}` : names[0];
    const plainForm = list === undefined ? "value" : "function";
    const form = isNew ? "constructor" : receiver ? "method" : plainForm;
    return names.map((name): Builtin => {
      const earlier = uses.get(key) ?? 0;
      uses.set(key, earlier + 1);
      const id = earlier === 0 ? key : `${key}#${earlier}`;
      return { id, name, form, parameters, result: readType(result), pure: !effect, help };
    });
  });
}

/** The name under which a built-in is implemented. */
export function implementationOf(id: string): string {
  return id.split("#")[0];
}
