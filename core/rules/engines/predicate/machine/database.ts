import { LIBRARY_PREDICATES, SYSTEM_PREDICATES } from "../../../language/predicates/library";
import { Clause } from "./clause";
import { type ClauseExtras, compileClause } from "./compileBody";
import { Decoder, type Encoded } from "./encoding";
import { indicator, MOST_CELLS, needCallable, Overload, raise } from "./errors";
import type { Builtin } from "./instructions";
import { Procedure } from "./procedure";
import { compoundOf, isCompound, resolve, type Term } from "./terms";
import { variablesOf } from "./walk";

const MOST_CLAUSES = 2_000_000;
/** Calls have to step over the clauses that are held. */
const MOST_HELD = 1000;

interface Found {
  name: string;
  byArity: (Procedure | Builtin | undefined)[];
}

/** The head and the body of `Head :- Body`, or of a fact. */
export function splitClause(given: Term): [head: Term, body: Term] {
  const term = resolve(given);
  return isCompound(term, ":-", 2)
    ? [resolve(term.args[0]), resolve(term.args[1])]
    : [term, "true"];
}

/** The clauses of one block, in front of the library. Predicates go by `name/arity`. */
export class Database {
  /** Rises with each change, so that a call keeps seeing the clauses that it started with. */
  generation = 0;
  /** A predicate from which a table was filled has changed. */
  outdatesTables = false;
  /** The block's own, in the order in which they were first named. */
  readonly procedures: Procedure[] = [];
  private readonly own = new Map<string, (Procedure | undefined)[]>();
  /** What stands for the goals that written clauses pass to `findall` and the like. */
  readonly lifted = new Map<string, Procedure>();
  private readonly library = new Map<string, Procedure>();
  /** What `find` has answered for the block's goals, by name and arity. */
  private readonly found = new Map<string, Found>();
  /** `maplist` and the like ask for one name again and again. */
  private latest: Found | undefined;
  private size = 0;
  private cells = 0;
  /** The changes since `mark`, for as long as they can be taken back. */
  private journal: { added: Set<Clause>; held: Clause[] } | undefined;

  constructor(
    private readonly builtins: ReadonlyMap<string, Builtin>,
    /** The clauses of the library, by predicate. Each is compiled when a goal first names it. */
    private readonly libraryClauses: Record<string, Encoded[] | undefined>,
    /** Whether code is compiled with probes. */
    readonly debug: boolean,
  ) {}

  /** What a goal calls. An unknown predicate gets a procedure that is not yet declared. */
  find(name: string, arity: number, inLibrary = false): Procedure | Builtin {
    if (inLibrary) return this.findAnew(name, arity, true);
    if (name !== this.latest?.name) {
      if (!this.found.has(name)) this.found.set(name, { name, byArity: [] });
      this.latest = this.found.get(name)!;
    }
    return (this.latest.byArity[arity] ??= this.findAnew(name, arity, false));
  }

  private findAnew(name: string, arity: number, inLibrary: boolean): Procedure | Builtin {
    const key = `${name}/${arity}`;
    const own = inLibrary ? undefined : (this.own.get(name)?.[arity] ?? this.lifted.get(key));
    if (own) return own;
    if (inLibrary || SYSTEM_PREDICATES.has(key) || LIBRARY_PREDICATES.has(key)) {
      return this.builtins.get(key) ?? this.library.get(key) ?? this.load(name, arity);
    }
    return this.create(name, arity);
  }

  private create(name: string, arity: number): Procedure {
    const procedure = new Procedure(name, arity, false);
    this.procedures.push(procedure);
    const byArity = this.own.get(name) ?? [];
    byArity[arity] = procedure;
    this.own.set(name, byArity);
    return procedure;
  }

  private load(name: string, arity: number): Procedure {
    const procedure = new Procedure(name, arity, true);
    this.library.set(`${name}/${arity}`, procedure);
    for (const encoded of this.libraryClauses[`${name}/${arity}`] ?? []) {
      const [head, body] = splitClause(new Decoder().decode(encoded));
      const clause = new Clause(procedure, needCallable(head).args, body, -1);
      compileClause(clause, this, {});
      procedure.add(clause, false);
    }
    return procedure;
  }

  /** Makes a goal the one clause of a new predicate, so that it is compiled once. Gives its call. */
  lift(goal: Term, name: string): Term {
    const variables = variablesOf(goal);
    const procedure = new Procedure(name, variables.length, false);
    this.lifted.set(`${name}/${variables.length}`, procedure);
    const clause = new Clause(procedure, variables, goal, -1);
    compileClause(clause, this, { isLifted: true });
    procedure.add(clause, false);
    return variables.length > 0 ? compoundOf(name, variables) : name;
  }

  /** The block's own predicate, which hides one of the library from goals compiled afterwards. */
  declare(name: string, arity: number): Procedure {
    const procedure = this.changeable(name, arity) ?? this.create(name, arity);
    if (!procedure.declared) {
      this.found.delete(name);
      this.latest = undefined;
      this.journal = undefined;
      if (LIBRARY_PREDICATES.has(`${name}/${arity}`)) this.liftAgain();
    }
    procedure.declared = true;
    return procedure;
  }

  /** A lifted goal has to mean what it would if it were compiled at each call. */
  private liftAgain(): void {
    this.found.clear();
    for (const { name, all } of this.lifted.values()) this.lift(all.living()[0].body, name);
  }

  /** The block's own predicate, if it has one of that name. */
  changeable(name: string, arity: number): Procedure | undefined {
    const procedure = this.own.get(name)?.[arity];
    if (procedure || !SYSTEM_PREDICATES.has(`${name}/${arity}`)) return procedure;
    return raise("permission_error", "modify", "static_procedure", indicator(name, arity));
  }

  /** Compiles a term that nothing else refers to. `insert` then makes it visible. */
  prepare(term: Term, rule = -1, extras: ClauseExtras = {}): Clause {
    const [head, body] = splitClause(term);
    const { name, args } = needCallable(head);
    const clause = new Clause(this.declare(name, args.length), args, body, rule);
    compileClause(clause, this, extras);
    return clause;
  }

  insert(clause: Clause, atFront = false): void {
    if (this.size === MOST_CLAUSES) throw new Overload("The block has 2,000,000 clauses.");
    if (this.cells + clause.cells > MOST_CELLS) {
      throw new Overload("The asserted clauses have more than 10,000,000 parts.");
    }
    this.size++;
    this.cells += clause.cells;
    this.outdatesTables ||= clause.procedure.isUnderTable;
    clause.born = ++this.generation;
    clause.procedure.add(clause, atFront);
    this.journal?.added.add(clause);
  }

  remove(clause: Clause): void {
    if (clause.died !== undefined) return;
    this.size--;
    this.cells -= clause.cells;
    this.outdatesTables ||= clause.procedure.isUnderTable;
    clause.died = ++this.generation;
    if (this.journal && !this.journal.added.delete(clause)) {
      if (this.journal.held.push(clause) <= MOST_HELD) return clause.procedure.hold(clause);
      this.journal = undefined;
    }
    clause.procedure.noteDeath(clause);
  }

  /** Gives a function that takes back the changes since now, or says that it cannot. */
  mark(): () => boolean {
    const { added, held } = (this.journal = { added: new Set<Clause>(), held: [] as Clause[] });
    const code = this.procedures.flatMap((procedure) =>
      procedure.written ? { procedure, written: procedure.written } : [],
    );
    return () => {
      if (!this.journal) return false;
      for (const clause of added) this.remove(clause);
      for (const clause of held.splice(0)) {
        [clause.died, clause.isHeld] = [undefined, false];
        this.size++;
        this.cells += clause.cells;
      }
      for (const { procedure, written } of code) if (!procedure.written) procedure.attach(written);
      return true;
    };
  }
}
