import type { Code } from "../../compiler/compiler";
import type { Rule } from "../../language/checked";
import { addWritten, openDatabase, type PredicatePlan } from "./blockDatabase";
import { CodeUnit, compileProcedure } from "./compileProcedure";
import type { Encoded } from "./machine/encoding";
import { KIT } from "./machine/kit";
import { FEW, type Procedure } from "./machine/procedure";

/** Past these sizes, code would cost more to make and to load than it saves. */
const MOST_CLAUSES = 32;
const MOST_TOKENS = 400;
const MOST_TOKENS_IN_ALL = 20_000;

interface Group {
  name: string;
  arity: number;
  positions: number[];
  clauses: Encoded[];
}

const isRule = ([first]: Encoded): boolean =>
  Array.isArray(first) && first[0] === ":-" && first[1] === 2;

/** The clauses of each predicate, by `name/arity`. */
export function groupsOf(clauses: readonly Encoded[]): Map<string, Group> {
  const groups = new Map<string, Group>();
  let group: Group | undefined;
  clauses.forEach((tokens, position) => {
    const head = tokens[isRule(tokens) ? 1 : 0];
    const [name, arity] = Array.isArray(head) ? head : [head as string, 0];
    if (name !== group?.name || arity !== group.arity) {
      const key = `${name}/${arity}`;
      groups.set(key, (group = groups.get(key) ?? { name, arity, positions: [], clauses: [] }));
    }
    group.positions.push(position);
    group.clauses.push(tokens);
  });
  return groups;
}

/** The code of `PredicatePlan.attach`: for the block's predicates, and those it names in the library. */
export function compileBlock(plan: PredicatePlan, rules: readonly Rule[]): Code {
  const { clauses, library, tabled } = plan;
  const database = openDatabase(plan, false);
  const procedures: Procedure[] = [];
  const names = new Set<unknown>();
  const mention = (tokens: Encoded): void =>
    tokens.forEach((token) => names.add(Array.isArray(token) ? token[0] : token));
  mention(plan.goal ?? []);

  let room = MOST_TOKENS_IN_ALL;
  for (const { name, arity, positions, clauses: own } of groupsOf(clauses).values()) {
    // An index serves a table of facts best.
    if (name === ":-" || (own.length > FEW && !own.some(isRule))) continue;
    own.filter(isRule).forEach(mention);
    if (own.length > MOST_CLAUSES || own.some(({ length }) => length > MOST_TOKENS)) continue;
    if ((room -= own.flat().length) < 0) continue;
    for (const position of positions) addWritten(database, clauses[position], rules[position]);
    procedures.push(database.declare(name, arity));
  }

  const inLibrary = new Map<unknown, Group[]>();
  for (const group of groupsOf(Object.values(library).flat()).values())
    inLibrary.set(group.name, [...(inLibrary.get(group.name) ?? []), group]);
  for (const mentioned of names) {
    for (const { name, arity, clauses: own } of inLibrary.get(mentioned) ?? []) {
      own.forEach(mention);
      procedures.push(database.find(name, arity, true) as Procedure);
    }
  }

  const unit = new CodeUnit();
  for (const procedure of procedures) compileProcedure(procedure, unit, tabled.length > 0);
  return `({${Object.keys(KIT).join()}},database)=>{\n${unit.code}}`;
}
