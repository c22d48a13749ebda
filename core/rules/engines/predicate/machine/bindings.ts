import { Compound, isVariable, resolve, sameAtomic, type Term, Variable } from "./terms";
import { mapVariables, WalkGuard } from "./walk";

/** The most compounds that are unified by recursion. */
const SMALL = 200;

/** Whether an atom among these arguments meets another atom among those. */
function clash(own: Term[], others: Term[]): boolean {
  for (let at = 0; at < own.length; at++) {
    const atom = own[at];
    if (typeof atom !== "string") continue;
    let other: Term | undefined = others[at];
    while (typeof other === "object" && (other as Partial<Variable>).age !== undefined)
      other = (other as Variable).value;
    if (typeof other === "string" && atom !== other) return true;
  }
  return false;
}

/** Makes, binds and unbinds the variables of one search. */
export class Bindings {
  /** The age of the next variable. */
  age = 1;
  /** Variables of this age or more are gone after the next backtrack, so they need no undoing. */
  boundary = 0;
  trail: Variable[] = [];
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
      if (typeof left !== "object") return this.unifyPrimitive(left, right);
      if (typeof right !== "object") return this.unifyPrimitive(right, left);
      if ((left as Partial<Variable>).age !== undefined) {
        const variable = left as Variable;
        if (variable.value !== undefined) {
          left = variable.value;
          continue;
        }
        this.bindFree(variable, resolve(right));
        return true;
      }
      if ((right as Partial<Variable>).age !== undefined) {
        const variable = right as Variable;
        if (variable.value === undefined) {
          this.bind(variable, left);
          return true;
        }
        right = variable.value;
        continue;
      }
      const a = left as Compound;
      const b = right as Compound;
      if (a === b) return true;
      const { name, all } = b as Partial<Compound>;
      if (name === undefined) return sameAtomic(a, b);
      if (a.name !== name || --this.fuel < 0) return false;
      if (all !== undefined) {
        const own = a.all;
        if (own?.length !== all.length) return false;
        // In a search most tries fail, and to see that first saves binding and undoing.
        if (clash(own, all)) return false;
        for (let at = 0; at < all.length; at++) {
          const x = resolve(own[at]);
          const y = resolve(all[at]);
          if (isVariable(x)) this.bindFree(x, y);
          else if (isVariable(y)) this.bind(y, x);
          else if (typeof x === "string") {
            if (typeof y !== "string" || x !== y) return false;
          } else if (!this.unifySmall(x, y)) return false;
        }
        return true;
      }
      if (a.all !== undefined || !this.unifySmall(a.left, b.left)) return false;
      left = a.right;
      right = b.right;
    }
  }

  /** The younger variable points to the older, which keeps the order of variables stable. */
  private bindFree(variable: Variable, other: Term): void {
    if (!isVariable(other) || other.age < variable.age) this.bind(variable, other);
    else if (other !== variable) this.bind(other, variable);
  }

  private unifyPrimitive(primitive: Term, given: Term): boolean {
    const term = resolve(given);
    if (typeof term !== "object") return term === primitive;
    if (!isVariable(term)) return false;
    this.bind(term, primitive);
    return true;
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
