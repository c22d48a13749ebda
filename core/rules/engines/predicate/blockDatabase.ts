import type { LiveBlock, LiveRule } from "../../runtime/program";
import { CONTROL_BUILTINS } from "./builtins/controlBuiltins";
import { DATABASE_BUILTINS } from "./builtins/databaseBuiltins";
import { OUTPUT_BUILTINS } from "./builtins/outputBuiltins";
import { LIST_BUILTINS, TERM_BUILTINS } from "./builtins/termBuiltins";
import { TEXT_BUILTINS } from "./builtins/textBuiltins";
import { Clause, NEVER } from "./machine/clause";
import { Database } from "./machine/database";
import { Decoder, type Encoded, encodeTerm } from "./machine/encoding";
import type { Builtin } from "./machine/instructions";
import { KIT } from "./machine/kit";
import { compound, compoundOf } from "./machine/terms";

/** Many facts of atoms, numbers and strings, as their arguments one after another. */
interface Facts {
  name: string;
  arity: number;
  cells: Encoded;
}

/** A Predicate block. Only a debugged build has `sited` terms, and only a plain one has code. */
export interface PredicatePlan {
  /** Gives predicates their generated code. */
  attach?: (kit: typeof KIT, database: Database) => void;
  /** By `name/arity`. */
  library: Record<string, Encoded[]>;
  /** `name/arity` of each predicate that the block defines or asserts. */
  declared: string[];
  tabled: string[];
  /** In the order of the block's rules. */
  clauses: (Encoded | Facts)[];
  sitedBodies?: (Encoded | null)[];
  /** Missing if the block names no goal. */
  goal?: Encoded;
  /** The variables of the goal that a solution shows, with their numbers. */
  shown: [name: string, variable: number][];
  /** The variables that `$name` refers to. */
  inputs: number[];
}

/** The clauses of each predicate, if any has changed: a written one by its position, or a term. */
export type SavedClauses = { name: string; arity: number; clauses: (number | Encoded)[] }[];

/** A database with the library, and with the block's predicates but none of their clauses. */
export function openDatabase(
  { library, declared, tabled }: Pick<PredicatePlan, "library" | "declared" | "tabled">,
  debug: boolean,
): Database {
  const database = new Database(BUILTINS, library, debug);
  const withTable = new Set(tabled);
  for (const key of declared) {
    const slash = key.lastIndexOf("/");
    const procedure = database.declare(key.slice(0, slash), Number(key.slice(slash + 1)));
    procedure.isTabled = withTable.has(key);
  }
  return database;
}

/** Adds the clause of a rule. A debugged build has its body with sites, or `null` for a fact. */
export function addWritten(
  database: Database,
  encoded: Encoded,
  { index, label }: { index: number; label?: string },
  sited?: Encoded | null,
): Clause {
  const decoder = new Decoder();
  const clause = database.prepare(decoder.decode(encoded), index, {
    inputs: decoder.inputs,
    counted: database.debug || label !== undefined,
    sited: sited ? decoder.decode(sited) : undefined,
  });
  database.insert(clause);
  return clause;
}

/** The database of one block, which lasts across cycles as working memory does. */
export class BlockDatabase {
  readonly database: Database;
  /** In the order of the block's rules. */
  readonly written: Clause[] = [];
  /** The only rules that can ever be inactive. */
  private readonly switchable: { rule: LiveRule; clause: Clause }[];
  private readonly loaded: number;

  constructor({ rules }: LiveBlock, plan: PredicatePlan, debug: boolean) {
    const database = (this.database = openDatabase(plan, debug));
    const { written } = this;
    for (const entry of plan.clauses) {
      const position = written.length;
      if (!Array.isArray(entry)) this.addFacts(entry, rules[position].index);
      else written.push(addWritten(database, entry, rules[position], plan.sitedBodies?.[position]));
    }
    plan.attach?.(KIT, database);
    this.loaded = database.generation;
    this.switchable = rules
      .filter((rule) => rule.label !== undefined || !rule.enabled || rule.periods.length > 0)
      .map((rule) => ({ rule, clause: this.written[rule.index - rules[0].index] }));
  }

  private addFacts({ name, arity, cells }: Facts, firstRule: number): void {
    const procedure = this.database.declare(name, arity);
    const decoder = new Decoder();
    const terms = cells.map((cell) => (typeof cell === "object" ? decoder.decode([cell]) : cell));
    for (let at = 0; at < terms.length; at += arity) {
      const clause = new Clause(
        procedure,
        terms.slice(at, at + arity),
        "true",
        firstRule + at / arity,
      );
      this.database.insert(clause);
      this.written.push(clause);
    }
  }

  /** Hides the clauses whose rules are disabled or outside their periods. */
  followRules(): void {
    for (const { rule, clause } of this.switchable) {
      if (rule.active === (clause.born === NEVER)) clause.procedure.setActive(clause, rule.active);
    }
  }

  save(): SavedClauses {
    if (this.database.generation === this.loaded) return [];
    const firstRule = this.written.at(0)?.rule ?? 0;
    return this.database.procedures
      .filter(({ declared }) => declared)
      .map(({ name, arity, all }) => ({
        name,
        arity,
        clauses: all
          .living()
          .filter(({ isHeld }) => !isHeld)
          .map(({ rule, head, body }) => {
            if (rule >= 0) return rule - firstRule;
            return encodeTerm(compound(":-", arity > 0 ? compoundOf(name, [...head]) : name, body));
          }),
      }));
  }

  /** Only for a database that has not changed since it was loaded. */
  restore(saved: SavedClauses): void {
    const { database, written } = this;
    for (const { name, arity, clauses } of saved) {
      const kept = new Set(clauses.flatMap((it) => (typeof it === "number" ? [written[it]] : [])));
      for (const clause of database.declare(name, arity).all.living()) {
        if (!kept.has(clause)) database.remove(clause);
      }
      // Asserted clauses are all before the written ones, or after them.
      const front = Math.max(
        0,
        clauses.findIndex((it) => typeof it === "number"),
      );
      const insert = (clause: number | Encoded, atFront: boolean): void => {
        if (typeof clause === "number") return;
        database.insert(database.prepare(new Decoder().decode(clause)), atFront);
      };
      for (const clause of clauses.slice(0, front).reverse()) insert(clause, true);
      for (const clause of clauses.slice(front)) insert(clause, false);
    }
  }
}

/** The predicates that are written in TypeScript, by `name/arity`. */
const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    ...CONTROL_BUILTINS,
    ...DATABASE_BUILTINS,
    ...LIST_BUILTINS,
    ...OUTPUT_BUILTINS,
    ...TERM_BUILTINS,
    ...TEXT_BUILTINS,
  }),
);
