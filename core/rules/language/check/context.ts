import { nearestName } from "../../../base";
import { builtinCalled } from "../builtins/otherNames";
import type {
  Block,
  Class,
  Declared,
  Expression,
  HostFunction,
  Local,
  Ruleset,
  Variable,
} from "../checked";
import type { Environment } from "../environment";
import { type Advice, errorAt, type Finding, quickFix, warningAt } from "../problem";
import { backquotedNames, findBareName } from "../syntax/bareNames";
import { quoteName } from "../syntax/names";
import type { Name, RuleSyntax, Span } from "../syntax/tree";
import { type Type, typeName } from "../types";

/** The type of an expression whose fault has been reported. As an Object, it fits anywhere. */
export const FAULTY: Type = { kind: "object" };

/** Comparing a name with every other is slow, and a text with more faults than this is beyond help. */
const MOST_SUGGESTIONS = 200;

/** A local, or the value that stands for a template's parameter. */
export type Binding = { local: Local } | { value: Expression };

/** The names that are seen at one place in a block. */
export class Scope {
  private bindings?: Map<string, Binding>;

  constructor(
    readonly block?: Block,
    private readonly outer?: Scope,
    readonly inLoop: boolean = outer?.inLoop ?? false,
  ) {}

  inner(inLoop = this.inLoop): Scope {
    return new Scope(this.block, this, inLoop);
  }

  find(name: string): Binding | undefined {
    return this.bindings?.get(name) ?? this.outer?.find(name);
  }

  declares(name: string): boolean {
    return this.bindings?.has(name) ?? false;
  }

  bind(name: string, binding: Binding): void {
    (this.bindings ??= new Map()).set(name, binding);
  }

  names(): string[] {
    return [...(this.bindings?.keys() ?? []), ...(this.outer?.names() ?? [])];
  }
}

/** Everything that the parts of the checker share. */
export class Context {
  readonly findings: Finding[] = [];
  readonly classes: Map<string, Class>;
  readonly variables: Map<string, Variable>;
  readonly functions: Map<string, HostFunction>;
  readonly blocks: Map<string, Block>;
  readonly labels = new Map<string, RuleSyntax>();
  /** The name of the model that each Model variable starts with. */
  readonly modelNames = new Map<number, string>();
  /** Arithmetic on an Object, or the seconds between dates, which only the run can tell from an Integer. */
  readonly loose = new WeakSet<Expression>();
  /** How many parts were made that can be a pitfall: Integer quotients, equal Doubles, removals. */
  risks = 0;
  /** How often a check has met a fault or named a rule, and so depends on more than declarations. */
  ties = 0;
  /** Names in text with a syntax error, which may have been declared there. */
  doubtful = new Set<string>();
  /** The classes that are imported, and so take any field. */
  readonly imported = new Set<Class>();
  /** An import ends in a star, so any unknown type may come from it. */
  importsAny = false;
  /** For the first block of a name that others share, all of them. */
  readonly overloads = new Map<Block, Block[]>();
  /** Collected only for the editor. */
  references?: Reference[];
  private readonly symbols = new Map<object, SymbolInfo>();
  private readonly reported = new Set<string>();
  private backquoted?: string[];
  private suggestions = 0;

  constructor(
    readonly ruleset: Ruleset,
    readonly environment: Environment,
  ) {
    this.classes = byName(ruleset.classes.filter(({ isBox }) => !isBox));
    this.variables = byName(ruleset.variables);
    this.functions = byName(ruleset.functions);
    this.blocks = byName(ruleset.blocks);
  }

  text({ from, to }: Span): string {
    const text = this.ruleset.source.slice(from, Math.min(to, from + 200)).replace(/\s+/g, " ");
    return text.length > 60 ? `${text.slice(0, 59)}…` : text;
  }

  /** Reports once, however many rules a template gives, and returns a stand-in expression. */
  error(span: Span, code: string, message: string, ...advice: Advice[]): Expression {
    this.add(errorAt(span, code, message, ...advice));
    return this.faulty(span);
  }

  warn(span: Span, code: string, message: string, hint?: string): void {
    this.add(warningAt(span, code, message, hint));
  }

  faulty({ from, to }: Span): Expression {
    this.ties++;
    return { kind: "literal", value: null, type: FAULTY, from, to };
  }

  /** Reports a name that was not found, with the nearest candidate as a fix, or else `hint`. */
  unknown(
    name: Name,
    code: string,
    message: string,
    candidates: () => Iterable<string>,
    hint?: Advice,
  ): Expression {
    if (this.doubtful.has(name.text)) return this.faulty(name);
    if (this.suggestions++ >= MOST_SUGGESTIONS) return this.error(name, code, message, hint);
    const { source } = this.ruleset;
    const bare = findBareName(source, name.from, (this.backquoted ??= backquotedNames(source)));
    if (bare && bare.to >= name.to) return this.error(bare, code, bare.message, ...bare.remedies);
    const known = [...candidates()];
    const nearest = builtinCalled(name.text, known) ?? nearestName(name.text, known);
    if (nearest === undefined || nearest === name.text)
      return this.error(name, code, message, hint);
    const quoted = /["']/.test(source[name.from]);
    const edit = {
      from: name.from,
      to: name.to,
      insert: quoted ? JSON.stringify(nearest) : quoteName(nearest),
    };
    const fix = quickFix(`Change to ${nearest}`, edit);
    return this.error(name, code, message, `Did you mean "${nearest}"?`, fix);
  }

  /** Reports a word that is not one of a few, which the hint lists. */
  unlisted(name: Name, code: string, message: string, lead: string, known: Iterable<string>): void {
    const words = [...known];
    const hint = words.length > 0 ? `${lead} ${words.join(", ")}.` : undefined;
    this.unknown(name, code, message, () => words, hint);
  }

  /** Adds a named thing to its table, unless the name is taken. */
  register<Named>(table: Map<string, Named>, name: Name, named: Named, what: string): void {
    if (table.has(name.text)) this.duplicate(name, what);
    else table.set(name.text, named);
  }

  duplicate(name: Name, what: string): void {
    const code = what === "rule" ? "duplicate-label" : "duplicate-name";
    this.error(
      name,
      code,
      `There is already a ${what} named "${name.text}".`,
      "Give one of them another name.",
    );
  }

  declareLocal(scope: Scope, name: Name, type: Type, role: Local["role"]): Local {
    const { locals } = this.ruleset;
    const local = {
      type,
      role,
      index: locals.length,
      name: name.text,
      from: name.from,
      to: name.to,
    };
    locals.push(local);
    if (scope.declares(name.text)) this.duplicate(name, role === "binding" ? "selector" : "local");
    scope.bind(name.text, { local });
    this.define(local, name, "local", () => `${typeName(type)} ${name.text}`);
    return local;
  }

  /** Tells the editor that `name` declares `thing`. */
  define(
    thing: object,
    name: Name,
    kind: SymbolInfo["kind"],
    signature: () => string,
    help?: string,
  ): void {
    if (!this.references) return;
    const definition = { from: name.from, to: name.to };
    this.symbols.set(thing, { kind, name: name.text, signature: signature(), help, definition });
    this.refer(name, thing);
  }

  refer({ from, to }: Span, thing: object, quoted?: boolean): void {
    const symbol = this.references && this.symbols.get(thing);
    if (symbol) this.references?.push({ from, to, symbol, quoted });
  }

  private add(finding: Finding): void {
    this.ties++;
    const key = `${finding.from} ${finding.to} ${finding.code}`;
    if (!this.reported.has(key)) this.findings.push(finding);
    this.reported.add(key);
  }
}

export function entryFor(list: readonly object[], { text, from, to }: Name): Declared {
  return { index: list.length, name: text, from, to };
}

/** Stands in for a class that an import names, until the ruleset declares it. */
export function importClass(context: Context, name: Name): Class {
  const { classes } = context.ruleset;
  const declared: Class = { fields: [], ...entryFor(classes, name) };
  classes.push(declared);
  context.classes.set(name.text, declared);
  context.imported.add(declared);
  context.doubtful.add(name.text);
  return declared;
}

function byName<Named extends { name: string }>(items: readonly Named[]): Map<string, Named> {
  return new Map(items.map((item) => [item.name, item]));
}

/** Something that has a name, as the editor describes it. */
export interface SymbolInfo {
  kind:
    | "variable"
    | "local"
    | "field"
    | "class"
    | "block"
    | "function"
    | "rule"
    | "template"
    | "set"
    | "builtin";
  name: string;
  /** Its declaration in one line. */
  signature: string;
  help?: string;
  /** Where its name is declared; nowhere for a built-in. */
  definition?: Span;
}

/** A place where a symbol is named, its declaration included. */
export interface Reference extends Span {
  symbol: SymbolInfo;
  /** The name stands inside a string. */
  quoted?: boolean;
}
