// Values as Python writes them. A user's text enters an export only through these.
import { claimName, longDigits } from "../../base";

const WIDTH = 100;
/** Python's parser needs about a kilobyte for each number, so more data than this is left to `json`. */
const MOST_CHARACTERS = 200_000;

const KEYWORDS =
  "False None True and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";

/** JSON's strings are Python's too. What an editor would hide or turn around is escaped. */
export const pythonText = (text: string): string =>
  JSON.stringify(text).replace(/(?=[\0-\uffff])[\p{C}\p{Z}](?<! )/gu, (sign) =>
    sign.length > 1 ? sign : `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export const pythonFloat = (value: number): string => String(value).replace(/^-?\d+$/, "$&.0");

export const pythonComment = (text: string): string =>
  `# ${[...text.replace(/[\p{C}\p{Z}]+/gu, " ").trim()].slice(0, WIDTH - 10).join("")}`;

/** Gives variables names that are like a user's, and differ from `reserved` and from all that start with `_`. */
export function pythonNamer(...reserved: string[]): (wanted: string) => string {
  const taken = new Set([...KEYWORDS.split(" "), ...reserved]);
  return (wanted) => {
    const plain =
      wanted
        .normalize("NFKD")
        .replace(/\p{M}/gu, "")
        .match(/[a-z\d]+/gi) ?? [];
    const name = plain.join("_").slice(0, 40);
    return claimName(/^[a-z]/i.test(name) ? name : `value${name}`, taken);
  };
}

/** `parts` between brackets: on one line if they fit, and otherwise indented below. */
export function bracketed(open: string, parts: readonly string[], close: string): string {
  const line = parts.join(", ");
  if (open.length + line.length < WIDTH - 20 && !line.includes("\n")) return open + line + close;
  const lines: string[] = [];
  const areShort = parts.every((part) => part.length < 30 && !/[\n=:]/.test(part));
  for (const part of parts) {
    const fits = areShort && lines.length > 0 && lines.at(-1)!.length + part.length < WIDTH - 20;
    lines.push(fits ? `${lines.pop()} ${part},` : `${part},`);
  }
  return `${open}\n${indented(lines.join("\n"))}\n${close}`;
}

export const indented = (code: string): string => code.replace(/^(?=.)/gm, "    ");

const entriesOf = (data: object): [string, unknown][] =>
  Object.entries(data).filter(([, part]) => part !== undefined);

/** Plain JSON, with any long Decimals. A safe integer is an `int`. */
export function pythonLiteral(data: unknown): string {
  if (data === null || data === undefined) return "None";
  if (typeof data === "boolean") return data ? "True" : "False";
  if (typeof data === "string") return pythonText(data);
  if (typeof data === "number") return Number.isSafeInteger(data) ? `${data}` : pythonFloat(data);
  if (Array.isArray(data)) return bracketed("[", data.map(pythonLiteral), "]");
  const digits = longDigits(data);
  if (digits !== undefined) return `Decimal("${digits}")`;
  const pairs = entriesOf(data).map(([key, part]) => `${pythonText(key)}: ${pythonLiteral(part)}`);
  return bracketed("{", pairs, "}");
}

/** The same for numbers and fixed words, of which there may be millions. */
function bulk(data: unknown): string {
  const json = JSON.stringify(data);
  if (json.length <= MOST_CHARACTERS) return pythonLiteral(data);
  const lines = json
    .replace(/(?<=[[,:]-?)\d{16,}(?=[,\]}])/g, "$&.0")
    .replace(/.{80}[^,]*,/g, "$&\n");
  return `json.loads("""\n${lines}\n""")`;
}

/** A call with some code for its first arguments, and then data by name. */
export function pythonCall(callee: string, first: readonly string[], named: object = {}): string {
  const rest = entriesOf(named).map(([name, data]) => `${name}=${pythonLiteral(data)}`);
  return bracketed(`${callee}(`, [...first, ...rest], ")");
}

/** The call that makes a kind's `forward` from its body, which holds no text of a user's. */
export function pythonForward(callee: string, body: object): string {
  return pythonCall(
    callee,
    entriesOf(body).map(([name, data]) => `${name}=${bulk(data)}`),
  );
}
