/** Values of one type as another, lists, objects and arguments. */
import { quoteTypeName } from "../../language/syntax/names";
import {
  call,
  choice,
  type Code,
  common,
  comparison,
  describeType,
  equality,
  fallible,
  type FeelType,
  field,
  infix,
  isVague,
  listOf,
  method,
  NULL,
  NUMBER,
  numberCode,
  settled,
  type Structure,
  typeText,
  whole,
} from "./code";
import { nameOf, type Site } from "./draft";

/** A value that has to be of a type. As in FEEL, a list of one item and that item are alike. */
export function conform(code: Code, type: FeelType, site: Site): Code {
  if (isVague(code.type) || type.kind === "any") return code;
  if (type.kind === "list" && code.type.kind !== "list")
    return choice(equality(code, NULL, site.refuse), NULL, listCode([code], type.item, site));
  if (code.type.kind === "list" && type.kind !== "list") {
    const isOne = comparison(method(code, "size", NUMBER), "==", numberCode("1"));
    return conform(choice(isOne, method(code, "first", code.type.item), NULL), type, site);
  }
  if (code.type.kind === "structure" && type.kind === "structure" && code.type !== type) {
    const { fields } = code.type;
    const shared = [...type.fields.keys()].filter((name) => fields.has(name));
    const values = shared.map((name) => [name, field(code, name, fields.get(name)!)] as const);
    const copy = structureCode(type, new Map(values), site);
    if (shared.length > 0) return choice(equality(code, NULL, site.refuse), NULL, copy);
  }
  if (common(code.type, type).kind !== "any") return code;
  return site.refuse(`${code.text} is ${describeType(code.type)}, not ${describeType(type)}.`);
}

export function listCode(items: Code[], type: FeelType | undefined, site: Site): Code {
  const item = type ?? items.reduce((all, each) => common(all, each.type), NULL.type);
  const texts = items.map((each) => settled(conform(each, item, site)).text).join(", ");
  const isPlain = items.length > 0 && items.every((each) => !each.inexact && each !== NULL);
  const text = isPlain ? `[${texts}]` : `new ${typeText(item, site.refuse)}[] {${texts}}`;
  return { text: item.kind === "null" ? `[${texts}]` : text, type: listOf(item), known: true };
}

export function structureCode(type: Structure, values: Map<string, Code>, site: Site): Code {
  const all = [...type.fields].map(([name, each]) =>
    settled(conform(values.get(name) ?? NULL, each, site)),
  );
  return { ...call(`new ${quoteTypeName(type.name)}`, type, ...all), known: true };
}

/** The class of an object with these fields: the expected one, if that has room for them. */
export function classFor(
  values: Map<string, Code>,
  site: Site,
  expected: FeelType | undefined,
  name: string,
): Structure {
  const names = [...values.keys()];
  if (expected?.kind === "structure" && names.every((each) => expected.fields.has(each)))
    return expected;
  const fields = new Map([...values].map(([each, { type }]) => [each, type]));
  return site.draft.structure(name, fields, site);
}

export function objectOf(values: Map<string, Code>, site: Site, expected?: FeelType): Code {
  const type = classFor(values, site, expected, `${nameOf(site.owner)} result`);
  return structureCode(type, values, site);
}

export const fieldType = (type: FeelType | undefined, name: string): FeelType | undefined =>
  type?.kind === "structure" ? type.fields.get(name) : undefined;

/** An argument, which is translated once the type of its parameter is known. */
export type Given = [name: string | undefined, value: (type?: FeelType) => Code];

/** The argument for each parameter. */
export function inPlaces(
  name: string,
  parameters: readonly string[],
  given: readonly Given[],
  site: Site,
): (Given[1] | undefined)[] {
  const values = parameters.map((): Given[1] | undefined => undefined);
  given.forEach(([named, value], position) => {
    const at = named ? parameters.indexOf(named) : position;
    if (at < 0 || at >= parameters.length)
      site.refuse(`${name} can be translated only with (${parameters.join(", ")}).`);
    values[at] = value;
  });
  return values;
}

/** FEEL counts from 1, and from the end below 0. */
export function itemAt(list: Code, position: Code, type: FeelType): Code {
  const at = Number(position.literal);
  if (at === 1 || at === -1) return method(list, at > 0 ? "first" : "last", type);
  const index = whole(position);
  const fromEnd = infix(method(list, "size", NUMBER), "+", index, NUMBER);
  const fromStart = at ? numberCode(String(at - 1)) : infix(index, "-", numberCode("1"), NUMBER);
  const either = choice(comparison(index, "<", numberCode("0")), fromEnd, fromStart);
  return fallible(method(list, "get", type, at > 0 ? fromStart : at < 0 ? fromEnd : either));
}
