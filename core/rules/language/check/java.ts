/** Java's and ABLE's names, for what Reckon has by other names and for what it leaves out. */
import type { Expression } from "../checked";
import type { ExpressionSyntax, Name, SyntaxOf } from "../syntax/tree";
import * as types from "../types";
import { listOf, type Type } from "../types";
import type { Context } from "./context";

function table<Entry>(...rows: [names: string, entry: Entry][]): Map<string, Entry> {
  return new Map(rows.flatMap(([names, entry]) => names.split(" ").map((name) => [name, entry])));
}

/** A class of the ruleset may take any of these names. */
export const JAVA_TYPES = table<Type>(
  ["Long long Short short Byte byte", types.INTEGER],
  ["Float float Number", types.DOUBLE],
  ["BigDecimal", types.DECIMAL],
  ["Character char", types.STRING],
  ["ArrayList Vector LinkedList Collection", listOf(types.OBJECT)],
  ["Stack", { kind: "list", element: types.OBJECT, java: "Stack" }],
  ["Set HashSet LinkedHashSet", types.SET],
  ["Map HashMap LinkedHashMap Hashtable", types.MAP],
  ["Iterator Enumeration", types.ITERATOR],
  ["TimeStamp", types.DATE],
  ["AbleEvent", types.OBJECT],
  ["AbleDataSeries", types.SERIES],
  ["AbleDataTable", types.TABLE],
  ["AbleTimePeriod", types.TIME_PERIOD],
);

export const JAVA_CONSTANTS = new Map<string, [value: number | boolean, type: Type]>([
  ["Integer.MAX_VALUE", [2 ** 31 - 1, types.INTEGER]],
  ["Integer.MIN_VALUE", [-(2 ** 31), types.INTEGER]],
  ["Short.MAX_VALUE", [32767, types.INTEGER]],
  ["Short.MIN_VALUE", [-32768, types.INTEGER]],
  ["Byte.MAX_VALUE", [127, types.INTEGER]],
  ["Byte.MIN_VALUE", [-128, types.INTEGER]],
  ["Double.MAX_VALUE", [Number.MAX_VALUE, types.DOUBLE]],
  ["Double.MIN_VALUE", [Number.MIN_VALUE, types.DOUBLE]],
  ["Boolean.TRUE", [true, types.BOOLEAN]],
  ["Boolean.FALSE", [false, types.BOOLEAN]],
]);

/** Words before a dot that only Java's functions and constants follow. */
export const JAVA_NAMESPACES =
  "Long Short Byte Float Boolean Character Collections Arrays System".split(" ");

const each = (owners: string, name: string): string => owners.replaceAll(/\w+/g, `$&.${name}`);

const FUNCTIONS = table(
  [`${each("Integer Long Short Byte", "valueOf")} Long.parseLong`, "toInteger"],
  ["Short.parseShort Byte.parseByte", "toInteger"],
  [`${each("Double Float", "valueOf")} Float.parseFloat`, "toDouble"],
  ["Boolean.valueOf Boolean.parseBoolean", "parseBoolean"],
  [each("Integer Long Short Byte Double Float Boolean Character Arrays", "toString"), "toString"],
  ["Character.toUpperCase", "toUpperCase"],
  ["Character.toLowerCase", "toLowerCase"],
  ["Math.signum", "sign"],
  ["Math.rint", "roundEven"],
);

/** Functions that are methods of their first argument, called one after another. */
const ON_LISTS = table(
  ["Collections.sort Arrays.sort", ["sort"]],
  ["Collections.reverse", ["reverse"]],
  ["Collections.min", ["sorted", "first"]],
  ["Collections.max", ["sorted", "last"]],
  ["Arrays.equals", ["equals"]],
);

const LIST_METHODS = table(
  ["addElement addLast", "add"],
  ["elementAt", "get"],
  ["firstElement getFirst", "first"],
  ["lastElement getLast", "last"],
  ["removeElementAt", "removeAt"],
  ["removeAllElements", "clear"],
  ["insertElementAt", "insert"],
  ["setElementAt", "set"],
  ["subList", "slice"],
);

/** By the type's Java name, or else its kind. */
const METHODS = new Map([
  ["list", LIST_METHODS],
  ["object", LIST_METHODS],
  ["Set", table(["remove", "removeElement"])],
  ["Stack", table(["push", "add"], ["pop", "removeLast"], ["peek", "last"], ["empty", "isEmpty"])],
  ["date", table(["before", "isBefore"], ["after", "isAfter"])],
]);

type Call = SyntaxOf<"call">;

/** A call of Java's function `text` as Reckon writes it, if it is one. */
export function ownCall(text: string, call: Call): Call | undefined {
  const { name, from, to } = call;
  const own = FUNCTIONS.get(text);
  if (own) return { ...call, object: undefined, name: { ...name, text: own } };
  const [list, ...rest] = call.arguments;
  const methods = list && ON_LISTS.get(text);
  return methods?.reduce<ExpressionSyntax>(
    (object, text) => ({
      kind: "call",
      object,
      name: { ...name, text },
      arguments: rest,
      from,
      to,
    }),
    list,
  ) as Call | undefined;
}

/** A method's name and arguments as Reckon has them. */
export function ownMethod(type: Type, call: Call): Pick<Call, "name" | "arguments"> {
  const { name, arguments: given } = call;
  const text =
    METHODS.get(types.javaName(type) ?? "")?.get(name.text) ??
    METHODS.get(type.kind)?.get(name.text);
  if (!text) return call;
  const isItemFirst = name.text === "insertElementAt" || name.text === "setElementAt";
  return { name: { ...name, text }, arguments: isItemFirst ? given.toReversed() : given };
}

/** The field that `getAge`, `isOpen` or `setAge` stands for. `fields` are those that may be meant. */
export function accessed(
  method: Name,
  prefixes: "get|is" | "set",
  fields: readonly { name: string }[] = [],
): Name | undefined {
  const rest = new RegExp(`^(?:${prefixes})(\\p{Lu}.*)`, "u").exec(method.text)?.[1];
  if (!rest) return undefined;
  const usual = rest[0].toLowerCase() + rest.slice(1);
  const text = [usual, rest, method.text].find((each) => fields.some(({ name }) => name === each));
  return { from: method.to - rest.length, to: method.to, text: text ?? usual };
}

const REFLECTION = table(
  ["Selector", "Write a when rule, or go through wm.findAllInstances(Class)."],
  ["Expression", "Write the expression as a block, and call that."],
  ["getVariable getVariableValue setVariableValue variableList", 'Write this["name"].'],
  ["functionList getClass Class", "To ask for a value's type, write x instanceof Type."],
);

export const LEFT_OUT = table(
  ["StringBuffer StringBuilder", "Join texts with +."],
  ["Random", "Write random() or randomInteger(low, high)."],
  ["Calendar GregorianCalendar", "Use a Date."],
  ["TreeSet TreeMap", "Use a Set or a Map, and sort its items or keys with sorted()."],
  ["inputBuffer outputBuffer", "Use the variables that inputs { … } and outputs { … } list."],
  ["parent", "A ruleset cannot reach its agent. Use inputs and outputs, or declare a variable."],
);

/** Refuses a name that would look into the ruleset itself. A type is reported only once. */
export function refuseReflection(context: Context, name: Name): Expression | undefined {
  const hint = REFLECTION.get(name.text);
  if (!hint || context.doubtful.has(name.text)) return undefined;
  if (/^[A-Z]/.test(name.text)) context.doubtful.add(name.text);
  const message = `${name.text} belongs to Java's reflection, which Reckon leaves out.`;
  return context.error(name, "java-reflection", message, hint);
}
