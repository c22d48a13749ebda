import type { Code } from "../../compiler/compiler";
import type { Rule } from "../../language/checked";
import { addWritten, openDatabase, type PredicatePlan } from "./blockDatabase";
import { compileProcedure } from "./compileProcedure";
import type { Encoded } from "./machine/encoding";
import { KIT } from "./machine/kit";
import { FEW, type Procedure } from "./machine/procedure";
import { CodeUnit } from "./termCode";

/** Past these sizes, code would cost more to make and to load than it saves. */
export const MOST_CLAUSES = 32;
const MOST_TOKENS = 400;
const MOST_TOKENS_IN_ALL = 20_000;

interface Group {
  name: string;
  arity: number;
  /** The number of its clauses. Only those that are not in a long run of facts are listed. */
  size: number;
  clauses: { tokens: Encoded; position: number }[];
}

const isRule = ([first]: Encoded): boolean =>
  Array.isArray(first) && first[0] === ":-" && first[1] === 2;

function groupsOf(entries: PredicatePlan["clauses"]): Iterable<Group> {
  const groups = new Map<string, Group>();
  let position = 0;
  for (const entry of entries) {
    const isOne = Array.isArray(entry);
    const head = isOne ? entry[isRule(entry) ? 1 : 0] : undefined;
    const functor: [string, number] = Array.isArray(head) ? head : [head as string, 0];
    const [name, arity] = isOne ? functor : [entry.name, entry.arity];
    const key = `${name}/${arity}`;
    const group: Group = groups.get(key) ?? { name, arity, size: 0, clauses: [] };
    groups.set(key, group);
    if (isOne) group.clauses.push({ tokens: entry, position });
    const count = isOne ? 1 : entry.cells.length / arity;
    group.size += count;
    position += count;
  }
  return groups.values();
}

/** The code of `PredicatePlan.attach`: for the block's predicates, and those it names in the library. */
export function compileBlock(plan: PredicatePlan, rules: readonly Rule[]): Code {
  const { library, tabled } = plan;
  const database = openDatabase(plan, false);
  const procedures: Procedure[] = [];
  const inLibrary = new Map<unknown, string[]>();
  for (const key of Object.keys(library)) {
    const [name] = key.split("/");
    inLibrary.set(name, [...(inLibrary.get(name) ?? []), key]);
  }
  const mentioned = new Set<string>();
  // A term that is no whole goal may be given more arguments.
  const mention = (tokens: Encoded): void => {
    for (const token of tokens) {
      const [name, arity] = Array.isArray(token) ? token : [token, 0];
      const keys = inLibrary.get(name) ?? [];
      const whole = keys.find((key) => key.endsWith(`/${arity}`));
      for (const key of whole ? [whole] : keys) mentioned.add(key);
    }
  };
  mention(plan.goal ?? []);

  let room = MOST_TOKENS_IN_ALL;
  for (const { name, arity, size, clauses } of groupsOf(plan.clauses)) {
    const own = clauses.map(({ tokens }) => tokens);
    // An index serves a table of facts best.
    if (name === ":-" || (size > FEW && !own.some(isRule))) continue;
    own.filter(isRule).forEach(mention);
    if (size > MOST_CLAUSES || own.some(({ length }) => length > MOST_TOKENS)) continue;
    if ((room -= own.flat().length) < 0) continue;
    for (const { tokens, position } of clauses) addWritten(database, tokens, rules[position]);
    procedures.push(database.declare(name, arity));
  }

  for (const key of mentioned) {
    const [name, arity] = key.split("/");
    library[key].forEach(mention);
    procedures.push(database.find(name, Number(arity), true) as Procedure);
  }

  procedures.push(...database.lifted.values());
  const unit = new CodeUnit(database, tabled.length > 0);
  for (const procedure of procedures) compileProcedure(procedure, unit);
  return `({${Object.keys(KIT).join()}},database)=>{\n${unit.code}}`;
}
