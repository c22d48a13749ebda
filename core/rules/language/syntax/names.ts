import { CONTEXTUAL, RESERVED } from "../grammar/keywords";
import type { ParameterSyntax, TypeSyntax } from "./tree";

const plainNamePattern = (): RegExp => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
/** The few letters of Unicode that the grammar's ranges leave out. */
const OUTSIDE_GRAMMAR = /[\u2000-\u200b\u200e-\u206f\uff00-\uff0f]/;
const TYPE_NAME = /`(?:[^`]|``)*`|[^\s<>[\]`]+/y;
export const IMPORT_PATH =
  /^(static )?[\p{L}_$][\p{L}\p{N}_$]*(\.[\p{L}_$][\p{L}\p{N}_$]*)*(\.\*)?$/u;
const MOST_TYPE_DEPTH = 16;

/** Contextual keywords that could be taken for one where a variable or label is wanted. */
const AMBIGUOUS = new Set([
  "when",
  "preconditions",
  "template",
  "disabled",
  "is",
  "instanceof",
  "variables",
]);

/** Whether a name can be written without backquotes, keywords aside. */
export function isPlainName(name: string): boolean {
  return (
    /^[a-z_$][\w$]*$/i.test(name) || (plainNamePattern().test(name) && !OUTSIDE_GRAMMAR.test(name))
  );
}

/** A name as a ruleset must spell it: in backquotes if it has to be. */
export function quoteName(name: string): string {
  const plain = isPlainName(name) && !RESERVED.has(name) && !AMBIGUOUS.has(name);
  return plain ? name : backquote(name);
}

/** A type's name starts its line, where any keyword could be mistaken. */
export function quoteTypeName(name: string): string {
  return CONTEXTUAL.has(name) ? backquote(name) : quoteName(name);
}

export function backquote(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

/** Also drops the package from one of Java's classes. */
export function unquoteName(written: string): string {
  if (written.startsWith("`")) return written.slice(1, -1).replaceAll("``", "`");
  return written.startsWith("java.") ? written.slice(written.lastIndexOf(".") + 1) : written;
}

/** Reads a whole text such as `List<Order>[]`, which starts at `offset` in its source. */
export function readType(text: string, offset: number): TypeSyntax | undefined {
  let at = 0;
  const eat = (mark: string): boolean => {
    while (text[at] === " " || text[at] === "\t") at++;
    if (text[at] !== mark) return false;
    at++;
    return true;
  };
  function read(depth: number): TypeSyntax | undefined {
    TYPE_NAME.lastIndex = at;
    const written = TYPE_NAME.exec(text)?.[0];
    if (written === undefined || depth > MOST_TYPE_DEPTH) return undefined;
    const from = offset + at;
    at += written.length;
    const name = { text: unquoteName(written), from, to: offset + at };
    const type: TypeSyntax = { name, dimensions: 0, from, to: 0 };
    if (eat("<")) {
      type.argument = read(depth + 1);
      if (!type.argument || !eat(">")) return undefined;
    }
    while (eat("[")) if (!eat("]") || ++type.dimensions > MOST_TYPE_DEPTH) return undefined;
    type.to = offset + at;
    return type;
  }
  const type = read(0);
  return at === text.length ? type : undefined;
}

export function printType({ name, argument, dimensions }: TypeSyntax): string {
  const inner = argument ? `<${printType(argument)}>` : "";
  return quoteTypeName(name.text) + inner + "[]".repeat(dimensions);
}

export function printParameters(parameters: readonly ParameterSyntax[]): string {
  return `(${parameters.map(({ type, name }) => `${printType(type)} ${quoteName(name.text)}`).join(", ")})`;
}
