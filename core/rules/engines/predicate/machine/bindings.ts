import { Compound, isVariable, resolve, sameAtomic, type Term, Variable } from "./terms";
import { mapVariables, WalkGuard } from "./walk";

/** The most compounds that are unified by recursion. */
const SMALL = 200;

/** Makes, binds and unbinds the variables of one search. */
export class Bindings {
  /** The age of the next variable. */
  age = 1;
  /** Variables of this age or more are gone after the next backtrack, so they need no undoing. */
  boundary = 0;
  readonly trail: Variable[] = [];
  private fuel = 0;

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

  /** Lowers the boundary, and forgets the latest bindings if they no longer need undoing. */
  release(mark: number, boundary: number): void {
    const trail = this.trail;
    this.boundary = boundary;
    while (trail.length > mark && trail[trail.length - 1].age >= boundary) trail.pop();
  }

  /** May leave bindings behind when it fails: backtracking undoes them. */
  unify(left: Term, right: Term): boolean {
    this.fuel = SMALL;
    if (this.unifySmall(left, right)) return true;
    return (
      this.fuel < 0 && this.unifyCompounds(resolve(left) as Compound, resolve(right) as Compound)
    );
  }

  /** By recursion, which is quickest. It also fails when the fuel runs out. */
  private unifySmall(left: Term, right: Term): boolean {
    for (;;) {
      const a = resolve(left);
      const b = resolve(right);
      if (isVariable(a)) {
        // The younger points to the older, which keeps the order of variables stable.
        if (!isVariable(b) || b.age < a.age) this.bind(a, b);
        else if (a !== b) this.bind(b, a);
        return true;
      }
      if (typeof b !== "object") return a === b;
      if (isVariable(b)) {
        this.bind(b, a);
        return true;
      }
      if (!(a instanceof Compound)) return sameAtomic(a, b);
      if (a === b) return true;
      const { name, all } = b as Partial<Compound>;
      if (a.name !== name || --this.fuel < 0) return false;
      if (all !== undefined) {
        const own = a.all;
        if (own?.length !== all.length) return false;
        for (let at = 0; at < all.length; at++)
          if (!this.unifySmall(own[at], all[at])) return false;
        return true;
      }
      if (a.all !== undefined || !this.unifySmall(a.left, (b as Compound).left)) return false;
      left = a.right;
      right = (b as Compound).right;
    }
  }

  private unifyCompounds(a: Compound, b: Compound): boolean {
    const guard = new WalkGuard();
    const pending: Compound[] = [];
    for (;;) {
      if (a !== b) {
        if (a.name !== b.name || a.arity !== b.arity) return false;
        guard.visit(a);
        for (let at = a.arity - 1; at >= 0; at--) {
          const x = resolve(a.argument(at));
          const y = resolve(b.argument(at));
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
