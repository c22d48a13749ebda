/** Declares and removes variables in a ruleset's text, and leaves the rest as it is written. */
import { parseRuleset } from "../language/parse/parse";
import { applyEdits, type Edit } from "../language/problem";
import { printType, quoteName } from "../language/syntax/names";
import type {
  Declaration,
  Declarator,
  RulesetSyntax,
  Span,
  TypeSyntax,
} from "../language/syntax/tree";

type Listing = "inputs" | "outputs";

export function indentAt(source: string, offset: number): string {
  return /^[ \t]*/.exec(source.slice(source.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";
}

export function declarationOf(
  { members }: RulesetSyntax,
  name: string,
): { declaration: Declaration; declarator: Declarator } | undefined {
  return members
    .flatMap((member) => (member.kind === "variables" ? member.declarations : []))
    .flatMap((declaration) =>
      declaration.declarators.map((declarator) => ({ declaration, declarator })),
    )
    .find(({ declarator }) => declarator.name.text === name);
}

/** The type of one value of a list. */
export const itemType = (type: TypeSyntax): string =>
  printType(type.argument ?? type).replace(/\[\]$/, "");

/** A ruleset's variables, each with the type of its value or of its items. */
export function declaredTypes(source: string): Map<string, string> {
  return new Map(
    parseRuleset(source)
      .syntax.members.flatMap((member) => (member.kind === "variables" ? member.declarations : []))
      .flatMap(({ type, declarators }) =>
        declarators.map(({ name }) => [name.text, itemType(type)] as const),
      ),
  );
}

const insertAt = (at: number, insert: string): Edit => ({ from: at, to: at, insert });

/** Gives a variable this type. A new one is also listed among the inputs or the outputs. */
export function withVariable(source: string, name: string, type: string, listing: Listing): string {
  const { syntax } = parseRuleset(source);
  const written = quoteName(name);
  const { declaration, declarator } = declarationOf(syntax, name) ?? {};
  if (declaration && declarator) {
    if (printType(declaration.type) === type) return source;
    // An initial value of the old type would not fit.
    const own = `${declaration.static ? "static " : ""}${type} ${written};`;
    const { from, to, declarators } = declaration;
    if (declarators.length === 1) return applyEdits(source, [{ from, to, insert: own }]);
    const apart = insertAt(to, `\n${indentAt(source, from)}${own}`);
    return applyEdits(source, [removal(declarators, declarator), apart]);
  }
  const top = source.indexOf("{", syntax.name.to) + 1;
  const section = syntax.members.findLast(({ kind }) => kind === "variables");
  const list = syntax.members.findLast(({ kind }) => kind === listing);
  const last = list && "names" in list ? list.names.at(-1) : undefined;
  const declared = section
    ? insertAt(
        source.slice(0, section.to - 1).trimEnd().length,
        `\n${indentAt(source, section.from)}  ${type} ${written};`,
      )
    : insertAt(top, `\n  variables {\n    ${type} ${written};\n  }`);
  const listed = last
    ? insertAt(last.to, `, ${written}`)
    : list
      ? insertAt(source.indexOf("{", list.from) + 1, ` ${written} `)
      : insertAt(section?.to ?? top, `\n  ${listing} { ${written} };`);
  return applyEdits(source, [declared, listed]);
}

/** Takes an item out of a list with commas. */
function removal(items: readonly Span[], item: Span): Edit {
  const at = items.indexOf(item);
  const from = at > 0 ? items[at - 1].to : item.from;
  return { from, to: at > 0 ? item.to : (items.at(1)?.from ?? item.to), insert: "" };
}

/** Removes a variable, unless its name stands anywhere else or a model may read it through `this`. */
export function withoutVariable(source: string, name: string): string {
  const { syntax } = parseRuleset(source);
  const { declaration, declarator } = declarationOf(syntax, name) ?? {};
  if (!declaration || !declarator) return source;
  const edits = syntax.members.flatMap((member) => {
    const names = member.kind === "inputs" || member.kind === "outputs" ? member.names : [];
    const listed = names.find((each) => each.name.text === name);
    return listed ? removal(names, listed) : [];
  });
  if (declaration.declarators.length > 1) edits.push(removal(declaration.declarators, declarator));
  else {
    const isDocumented = declaration.before?.at(-1)?.startsWith("/**");
    const start = isDocumented ? source.lastIndexOf("/**", declaration.from) : declaration.from;
    const from = declaration.after ? start : source.slice(0, start).trimEnd().length;
    edits.push({ from, to: declaration.to, insert: "" });
  }
  const rest = applyEdits(source, edits);
  const code = rest.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g, (found) =>
    found.startsWith('"') ? found : "",
  );
  const words = new Set(code.match(/[\p{ID_Continue}$]+/gu));
  const isNamed = /^[\p{ID_Continue}$]+$/u.test(name) ? words.has(name) : code.includes(name);
  return isNamed || words.has("this") ? source : rest;
}
