import { Handles } from "@vscode/debugadapter";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { countOf, isDecimal, showJson } from "../../../core/base";
import type { DebugSession, Frame, Json, Page } from "../../../core/rules";

type Variable = DebugProtocol.Variable;
type Lister = (offset: number, limit: number) => Page<Variable>;

/** What is listed for an editor that does not ask by the page. */
const MOST_UNASKED = 5_000;

/** The trees of values at the cursor. References last until it moves. */
export class VariableTrees {
  private readonly listers = new Handles<Lister>();
  private readonly indexed = new WeakSet<Lister>();

  constructor(private readonly session: DebugSession) {}

  forget(): void {
    this.listers.reset();
  }

  scopes(frame: Frame | undefined): DebugProtocol.Scope[] {
    const { session } = this;
    const scope = (name: string, lister: Lister): DebugProtocol.Scope => ({
      name,
      variablesReference: this.listers.create(lister),
      expensive: false,
    });
    const variables: Lister = (offset, limit) =>
      mapped(session.variables({ offset, limit }), (each) => this.variableOf(each));
    const agenda: Lister = (offset, limit) =>
      mapped(session.agenda({ offset, limit }), ({ rule, facts, reason }) => ({
        name: [rule.name, facts.map(({ title }) => title).join(", ")].filter(Boolean).join(" for "),
        value: reason,
        variablesReference: 0,
      }));
    const [locals, classes] = [frame?.locals ?? [], session.factCounts()];
    return [
      locals.length > 0 &&
        scope(
          "Locals",
          listing(locals, (each) => this.variableOf(each)),
        ),
      scope("Variables", variables),
      classes.length > 0 &&
        scope(
          "Facts",
          listing(classes, (each) => this.classOf(each)),
        ),
      { ...scope("Agenda", agenda), expensive: true },
    ].filter((each) => each !== false);
  }

  list({
    variablesReference,
    start = 0,
    count,
    filter,
  }: DebugProtocol.VariablesArguments): Variable[] {
    const lister = this.listers.get(variablesReference) as Lister | undefined;
    // Only facts are announced as indexed, and an editor then asks for named children as well.
    if (!lister || (filter === "named" && this.indexed.has(lister))) return [];
    const found: Variable[] = [];
    const most = count || MOST_UNASKED;
    for (;;) {
      const { items, total } = lister(start + found.length, most - found.length);
      found.push(...items);
      const left = total - start - found.length;
      if (left > 0 && items.length > 0 && found.length < most) continue;
      const rest = { name: "…", value: `${left} more`, variablesReference: 0 };
      return left > 0 && !count ? [...found, rest] : found;
    }
  }

  /** 0 for a value without parts. */
  referenceTo(value: Json): number {
    if (typeof value !== "object" || value === null || isDecimal(value)) return 0;
    const part = ([name, value]: [string, Json]): Variable =>
      this.variableOf({ name, value, text: value === null ? "unknown" : showJson(value) });
    const parts = Object.entries(value);
    return parts.length > 0 ? this.listers.create(listing(parts, part)) : 0;
  }

  private variableOf(view: { name: string; text: string; value: Json; type?: string }): Variable {
    const { name, text, type, value } = view;
    return { name, value: text, type, variablesReference: this.referenceTo(value) };
  }

  private classOf({ class: name, count }: { class: string; count: number }): Variable {
    const facts: Lister = (offset, limit) =>
      mapped(this.session.facts({ class: name, offset, limit }), ({ id, fields }) => ({
        name: `#${id}`,
        value: `${name}(${fields.map((field) => `${field.name}: ${field.text}`).join(", ")})`,
        variablesReference: this.listers.create(listing(fields, (each) => this.variableOf(each))),
      }));
    this.indexed.add(facts);
    const variablesReference = count > 0 ? this.listers.create(facts) : 0;
    return { name, value: countOf(count, "fact"), variablesReference, indexedVariables: count };
  }
}

function mapped<Item>(
  { items, total }: Page<Item>,
  view: (item: Item) => Variable,
): Page<Variable> {
  return { items: items.map(view), total };
}

function listing<Item>(all: readonly Item[], view: (item: Item) => Variable): Lister {
  return (offset, limit) =>
    mapped({ items: all.slice(offset, offset + limit), total: all.length }, view);
}
