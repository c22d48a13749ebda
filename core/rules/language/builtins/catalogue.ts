import { ITERATOR, listOf, MAP, SET, type SimpleKind, type Type } from "../types";
import { ANALYTICS, MODELS, SERIES, TABLES } from "./data";
import { DECIMALS } from "./decimals";
import { CONTROL, DATES, LISTS, MATHS, OTHER_VALUES, STRINGS } from "./general";
import { JAVA } from "./java";

/**
 * A signature, its line of help and its traits. In `!Series.add(Object value?, Object rest...): void`,
 * `!` marks a side effect, a leading type makes a method, and `?` an optional parameter. Names after
 * a `|` are other spellings. `new` makes a constructor, and a name without brackets is a value.
 */
type Declaration = readonly [signature: string, help: string, ...traits: Trait[]];

/** What the checks, the compiler, the engines and the debugger must know of a built-in. */
export type Trait =
  | "asksModel"
  | "asserts"
  | "callsBlock"
  | "catches" // its argument is worked out inside it
  | "needsMatch" // what it asserts lasts only while the rule's match holds
  | "onlyLooks" // not pure, yet it changes nothing
  | "onlyPrints" // not pure, yet no later cycle can tell
  | "readsClock"
  | "readsFacts"
  | "readsRunState" // pure, yet its value moves on between calls of blocks
  | "removes" // facts or items, so that a match may be undone
  | "setsParameter"
  | "stopsRules"
  | "switchesRule"
  | "takesItem" // gives an item of a list, whose type has to be checked
  | "truncates";

/** The runtime's library has a file of bodies for each group. */
const GROUPS = {
  control: CONTROL,
  maths: [...MATHS, ...OTHER_VALUES],
  dates: DATES,
  strings: STRINGS,
  lists: LISTS,
  decimals: DECIMALS,
  series: [...SERIES, ...ANALYTICS],
  tables: TABLES,
  models: MODELS,
  java: JAVA,
} satisfies Record<string, readonly Declaration[]>;

export type BuiltinGroup = keyof typeof GROUPS;

/** The ids that a group declares. A body without a signature, or the reverse, does not compile. */
export type BuiltinId<Group extends BuiltinGroup = BuiltinGroup> = IdOf<
  (typeof GROUPS)[Group][number][0]
>;

/** `List.add` for `!T[].add(T item): void`. */
type IdOf<Signature> = Signature extends `!${infer Rest}`
  ? IdOf<Rest>
  : Signature extends `${"T" | "number"}[].${infer Rest}`
    ? `List.${IdOf<Rest>}`
    : UpTo<UpTo<UpTo<Signature, ":">, "(">, "|">;

type UpTo<Text, End extends string> = Text extends `${infer Start}${End}${string}` ? Start : Text;

/**
 * A type in a built-in's signature. `T` stands for one type throughout the signature, and `number`
 * for Integer where every `number` argument is one and for Double otherwise. `numbers` is a list of
 * numbers or a Series. `fact` is an instance of any class.
 */
export type TypePattern = Type | "T" | "T[]" | "number" | "number[]" | "numbers" | "fact";

export interface BuiltinParameter {
  name: string;
  /**
   * `class`, `rule` and `block` take a name, bare or quoted, which the checker verifies and passes
   * as a string literal; a computed string passes unchecked. A `class` argument binds `T`.
   */
  type: TypePattern | "class" | "rule" | "block";
  optional?: boolean;
  /** Takes all remaining arguments, of which there may be none. */
  rest?: boolean;
}

/** One signature of a built-in. Several may share a name: the first that fits is called. */
export interface Builtin {
  /** The key of the implementation, which overloads and other spellings share. */
  id: BuiltinId;
  /** As written: `round`, `wm.assert`, `Math.abs`; a method's own name; a constructor's type. */
  name: string;
  /**
   * A `method` takes its receiver as the first parameter, and may drop its brackets when it has no
   * other (`xs.length`). A `constructor` follows `new`. A `value` is a bare name (`solutions`).
   */
  form: "function" | "method" | "constructor" | "value";
  parameters: BuiltinParameter[];
  result: TypePattern;
  /** No side effect and no randomness: allowed in a selector's test. */
  pure: boolean;
  help: string;
  traits: readonly Trait[];
}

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
  const java = { Map: MAP, Iterator: ITERATOR, Set: SET }[text];
  if (java) return java;
  const kind = (text[0].toLowerCase() + text.slice(1).replaceAll("[]", "")) as SimpleKind;
  return text.endsWith("[]") ? listOf({ kind }) : { kind };
}

/** Many signatures have the same parameter, and every start reads them all. */
const PARAMETERS = new Map<string, BuiltinParameter>();

function parameterOf(text: string): BuiltinParameter {
  if (!PARAMETERS.has(text)) PARAMETERS.set(text, readParameter(text));
  return PARAMETERS.get(text)!;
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

/** What reads a date, a text, a list or a Decimal can be written either way: `name.trim()` or `trim(name)`. */
const EITHER_WAY = ["Date", "String", "List", "Decimal", "Decimal[]"];

const MATHS_SIGNATURES = new Set<string>(MATHS.map(([signature]) => signature));
const MATHS_NAMES = new Set(MATHS.map(([signature]) => signature.split("(")[0]));

function spellingsOf(declaration: Declaration): Builtin[] {
  const [signature, help, ...traits] = declaration;
  const [, effect, isNew, receiver, spellings, list, result] = SIGNATURE.exec(signature)!;
  const names = spellings.split("|");
  if (MATHS_SIGNATURES.has(signature) || (receiver === "Decimal" && MATHS_NAMES.has(names[0])))
    names.push(`Math.${names[0]}`);
  const parameters = list ? list.split(", ").map(parameterOf) : [];
  if (receiver) parameters.unshift(parameterOf(`${receiver} self`));
  const owner = receiver === "T[]" || receiver === "number[]" ? "List" : receiver;
  const id = (isNew ? `new ${names[0]}` : owner ? `${owner}.${names[0]}` : names[0]) as BuiltinId;
  const plainForm = list === undefined ? "value" : "function";
  const forms: Builtin["form"][] = [isNew ? "constructor" : receiver ? "method" : plainForm];
  if (!effect && EITHER_WAY.includes(owner)) forms.push("function");
  const type = readType(result);
  const builtins: Builtin[] = [];
  for (const form of forms) {
    for (const name of form === "method" ? names.filter((each) => !each.includes(".")) : names)
      builtins.push({ id, parameters, result: type, pure: !effect, help, traits, name, form });
  }
  return builtins;
}

/** Every signature of every built-in. A checked call holds its place here. */
export const BUILTINS: readonly Builtin[] = Object.values(GROUPS).flat().flatMap(spellingsOf);
