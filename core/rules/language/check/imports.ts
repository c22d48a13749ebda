/**
 * An import of Java's or ABLE's own classes changes nothing. An application's class is an error,
 * and meanwhile takes whatever fields the rules use, from which its declaration is offered.
 */
import type { Class, Expression, Field } from "../checked";
import { type Edit, quickFix } from "../problem";
import { quoteName, quoteTypeName } from "../syntax/names";
import type { ImportSyntax, Name, RulesetSyntax } from "../syntax/tree";
import { DECIMAL, isNumeric, OBJECT, STRING, type Type, typeName } from "../types";
import { statementsOf, walkRuleset } from "../walk";
import { type Context, entryFor, importClass } from "./context";
import { fit, knownType } from "./typing";

const BUILT_IN = /^(static )?(javax?\.|com\.ibm\.able\.(?!examples\.))/;

/** Returns the reporting of the imported classes, for when all their uses have been seen. */
export function declareImports(context: Context, syntax: RulesetSyntax): () => void {
  const imports = syntax.members.filter((member) => member.kind === "import");
  const foreign = imports.filter(({ path }) => !BUILT_IN.test(path));
  const named = new Map<ImportSyntax, Class[]>();
  for (const line of foreign) {
    const text = line.path.slice(line.path.lastIndexOf(".") + 1).replace(/^.*\$/, "");
    if (text === "*") context.importsAny = true;
    else if (!context.classes.has(text) && !knownType(text))
      named.set(line, [importClass(context, { ...line, text })]);
  }
  const count = context.imported.size;
  return () => {
    const starred = foreign.find(({ path }) => path.endsWith("*"));
    if (starred && context.imported.size > count)
      named.set(starred, [...context.imported].slice(count));
    if (named.size === 0) return;
    const ordered = inferFields(context);
    for (const [line, classes] of named) {
      const names = classes.map(({ name }) => name).join(", ");
      const text = classes.map((each) => declarationOf(each, ordered.get(each))).join("\n  ");
      const order = classes.some((each) => ordered.has(each))
        ? " Check that its fields are in the order in which new fills them."
        : "";
      context.error(
        line,
        "java-import",
        `A ruleset cannot import the Java class ${names}.`,
        `Declare it here instead: ${text}${order}`,
        quickFix(`Declare ${names}`, ...replacing(context, syntax, line, text)),
      );
    }
  };
}

export function importField({ fields }: Class, name: Name): Field {
  fields.push({ type: OBJECT, ...entryFor(fields, name) });
  return fields[fields.length - 1];
}

function replacing(
  { ruleset }: Context,
  syntax: RulesetSyntax,
  { from, to }: ImportSyntax,
  insert: string,
): Edit[] {
  if (from > syntax.from) return [{ from, to, insert }];
  const inside = ruleset.source.indexOf("{", syntax.name.to) + 1;
  return [
    { from, to, insert: "" },
    { from: inside, to: inside, insert: `\n  ${insert}` },
  ];
}

function declarationOf({ name, fields }: Class, ordered = fields): string {
  const parts = ordered.map((field) => `${typeName(field.type)} ${quoteName(field.name)}; `);
  return `class ${quoteTypeName(name)} { ${parts.join("")}}`;
}

/** Gives each imported field the type that its uses suggest. Returns their order where `new` fills them. */
function inferFields({ ruleset, imported }: Context): Map<Class, Field[]> {
  const found = new Map<Field, Type>();
  const made = new Map<Class, Expression[]>();

  /** A field that is `needed` as an Integer is one. Any other number is a Decimal, which fits all. */
  function note(part: Expression, type: Type, needed = false): void {
    const owner = part.kind === "field" ? ruleset.classes[part.class] : undefined;
    if (part.kind !== "field" || !imported.has(owner!)) return;
    if (type.kind === "object" || type.kind === "null") return;
    const field = owner!.fields[part.field];
    const isWhole = needed && type.kind === "integer";
    if (isWhole || !found.has(field))
      found.set(field, isNumeric(type) && !isWhole ? DECIMAL : type);
  }

  walkRuleset(ruleset, (part) => {
    if (part.kind === "cast") note(part.operand, part.type, true);
    else if (part.kind === "compare" || (part.kind === "arithmetic" && part.type !== STRING)) {
      note(part.left, part.right.type);
      note(part.right, part.left.type);
    } else if (part.kind === "new" && imported.has(ruleset.classes[part.class])) {
      const owner = ruleset.classes[part.class];
      if (part.arguments.length > (made.get(owner)?.length ?? 0)) made.set(owner, part.arguments);
    }
  });
  for (const statement of ruleset.rules.flatMap(statementsOf)) {
    if (statement.kind !== "assign") continue;
    const { target, value } = statement;
    note(target, value.type);
    // `count = count + item.size` needs a whole size.
    const sum = value.kind === "cast" ? value.operand : value;
    if (sum.kind !== "arithmetic" || target.type.kind !== "integer") continue;
    for (const side of [sum.left, sum.right])
      note(side.kind === "cast" ? side.operand : side, target.type, true);
  }
  for (const [field, type] of found) field.type = type;
  return new Map([...made].map(([owner, values]) => [owner, inOrder(owner, values)]));
}

/** Each argument of `new` takes the first field that is left and fits it, or else a new one. */
function inOrder(owner: Class, values: readonly Expression[]): Field[] {
  const left = new Set(owner.fields);
  const take = (fits: (field: Field) => boolean): Field | undefined => {
    const field = [...left].find(fits);
    if (field) left.delete(field);
    return field;
  };
  const typed = values.map((value) =>
    take(({ type }) => type.kind !== "object" && fit(value.type, type) === "yes"),
  );
  const first = values.map(({ type, from, to }, index): Field => {
    const field = typed[index] ?? take((each) => each.type.kind === "object");
    if (field && field.type.kind !== "object") return field;
    const own = isNumeric(type) ? DECIMAL : type.kind === "null" ? OBJECT : type;
    return { index, name: field?.name ?? `field${index + 1}`, type: own, from, to };
  });
  return [...first, ...left];
}
