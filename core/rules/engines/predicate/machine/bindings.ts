import { Compound, isVariable, resolve, sameAtomic, type Term, Variable } from "./terms";
import { mapVariables, WalkGuard } from "./walk";

/** Makes, binds and unbinds the variables of one search. */
export class Bindings {
  /** The age of the next variable. */
  age = 1;
  /** Variables of this age or more are gone after the next backtrack, so they need no undoing. */
  boundary = 0;
  readonly trail: Variable[] = [];

  fresh(): Variable {
    return new Variable(this.age++);
  }

  bind(variable: Variable, value: Term): void {
    variable.value = value;
    if (variable.age < this.boundary) this.trail.push(variable);
  }

  /** Frees the variables that were bound since the trail had this length. */
  undo(mark: number): void {
    const trail = this.trail;
    while (trail.length > mark) (trail.pop() as Variable).value = undefined;
  }

  /** May leave bindings behind when it fails: backtracking undoes them. */
  unify(left: Term, right: Term): boolean {
    const a = resolve(left);
    const b = resolve(right);
    if (isVariable(a)) {
      // The younger points to the older, which keeps the order of variables stable.
      if (isVariable(b) && b.age > a.age) this.bind(b, a);
      else if (a !== b) this.bind(a, b);
      return true;
    }
    if (isVariable(b)) {
      this.bind(b, a);
      return true;
    }
    if (!(a instanceof Compound)) return sameAtomic(a, b);
    return b instanceof Compound && this.unifyCompounds(a, b);
  }

  private unifyCompounds(a: Compound, b: Compound): boolean {
    const guard = new WalkGuard();
    const pending: Compound[] = [];
    for (;;) {
      if (a !== b) {
        if (a.name !== b.name || a.args.length !== b.args.length) return false;
        guard.visit(a);
        for (let at = a.args.length - 1; at >= 0; at--) {
          const x = resolve(a.args[at]);
          const y = resolve(b.args[at]);
          if (x instanceof Compound && y instanceof Compound) pending.push(y, x);
          else if (!this.unify(x, y)) return false;
        }
      }
      if (pending.length === 0) return true;
      a = pending.pop() as Compound;
      b = pending.pop() as Compound;
    }
  }

  /** Runs a test, and undoes whatever it binds. */
  tentatively(test: () => boolean): boolean {
    const { boundary } = this;
    const mark = this.trail.length;
    this.boundary = this.age;
    const result = test();
    this.undo(mark);
    this.boundary = boundary;
    return result;
  }

  /** A copy with fresh variables, except for those that `renamed` already maps. */
  copy(term: Term, renamed?: Map<Variable, Term>, guard?: WalkGuard): Term {
    return mapVariables(
      term,
      (variable) => {
        renamed ??= new Map();
        let twin = renamed.get(variable);
        if (twin === undefined) renamed.set(variable, (twin = this.fresh()));
        return twin;
      },
      guard,
    );
  }
}
