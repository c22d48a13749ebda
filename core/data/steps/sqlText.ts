// Writing values as SQL, and finding the names in it.
import type { Column } from "../table";
import { formatDate } from "../values/dates";
import { foldName } from "./catalog";

export function textLiteral(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes("\0") ? `(${quoted.replaceAll("\0", "' || chr(0) || '")})` : quoted;
}

/** DuckDB reads digits without an exponent as a decimal, and a long one may round to another number. */
export function numberLiteral(value: number): string {
  const text = String(value);
  return text.length > 15 && !Number.isSafeInteger(value) && !text.includes("e")
    ? `${text}e0`
    : text;
}

/** A value of a column of numbers or dates. */
export function quantityLiteral({ type }: Column, value: number): string {
  if (type !== "date") return numberLiteral(value);
  const text = formatDate(value);
  return text.includes("T") ? `TIMESTAMP '${text.replace("T", " ")}'` : `DATE '${text}'`;
}

const LONGEST_LINE = 80;

/** `SELECT` with its list, on one line if that is short. */
export function selectList(items: string[]): string {
  const line = `SELECT ${items.join(", ")}`;
  return line.length <= LONGEST_LINE ? line : `SELECT\n  ${items.join(",\n  ")}`;
}

const TOKEN = new RegExp(
  [
    /--.*|\/\*[^]*?(?:\*\/|$)/,
    /[eE]'(?:[^'\\]|\\.|'')*'?|'(?:[^']|'')*'?|\$(?<tag>\w*)\$[^]*?(?:\$\k<tag>\$|$)/,
    /"(?<quoted>(?:[^"]|"")*)"?/,
    /(?<word>[\w$\u00a1-\uffff]+|\S)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** A query's names, words and signs, folded, without its comments and texts. */
export function wordsOf(sql: string): string[] {
  return [...sql.matchAll(TOKEN)].flatMap(({ groups }) => {
    const { quoted, word } = groups as { quoted?: string; word?: string };
    const text = quoted?.replaceAll('""', '"') ?? word;
    return text === undefined ? [] : foldName(text);
  });
}

const BEFORE_TABLE = new Set(
  "from join : table describe show summarize pivot unpivot pivot_wider pivot_longer".split(" "),
);
const LISTS = new Set("select where on by having qualify using values from join".split(" "));

/** The folded names that stand where a table may. */
export function tableWordsOf(sql: string): Set<string> {
  const found = new Set<string>();
  /** For each open bracket, whether a comma there goes on to another table. */
  const inFrom = [false];
  wordsOf(sql).forEach((word, at, words) => {
    const before = words[at - 1];
    const isInSchema = before === "." && /^(main|memory)$/.test(words[at - 2]);
    if (isInSchema || (/^[,(]$/.test(before) ? inFrom.at(-1) : BEFORE_TABLE.has(before)))
      found.add(word);
    if (word === "(")
      inFrom.push(BEFORE_TABLE.has(before) || (/^[,(]$/.test(before) && inFrom.at(-1) === true));
    else if (word === ")" && inFrom.length > 1) inFrom.pop();
    else if (LISTS.has(word)) inFrom[inFrom.length - 1] = /^(from|join|on|using)$/.test(word);
  });
  return found;
}
