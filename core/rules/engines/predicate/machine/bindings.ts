import {
  Compound,
  isVariable,
  type Loose,
  resolve,
  sameAtomic,
  type Term,
  Variable,
} from "./terms";
import { mapVariables, WalkGuard } from "./walk";

/** The most compounds that are unified by recursion. */
const SMALL = 200;
const SHORT = 256;

/** Whether one of the atoms among these arguments, given as bits, meets another atom among those. */
function clash(own: Term[], atoms: number, others: Term[]): boolean {
  for (let bits = atoms; bits !== 0; bits &= bits - 1) {
    const at = 31 - Math.clz32(bits & -bits);
    const other = resolve(others[at]);
    if (typeof other === "string" && own[at] !== other) return true;
  }
  return false;
}

/** Makes, binds and unbinds the variables of one search. */
export class Bindings {
  /** The age of the next variable. */
  age = 1;
  /** Variables of this age or more are gone after the next backtrack, so they need no undoing. */
  boundary = 0;
  /** The variables to free on backtracking, as far as `top`. */
  private trail: Variable[] = [];
  top = 0;
  private fuel = 0;

  fresh(): Variable {
    return new Variable(this.age++);
  }

  bind(variable: Variable, value: Term): void {
    variable.value = value;
    if (variable.age < this.boundary) this.trail[this.top++] = variable;
  }

  /** Frees the variables that were bound since the trail had this length. */
  undo(mark: number): void {
    const { trail, top } = this;
    for (let at = mark; at < top; at++) trail[at].value = undefined;
    if (top > mark) this.top = mark;
  }

  /** Lowers the boundary, and forgets the latest bindings if they no longer need undoing. */
  release(mark: number, boundary: number): void {
    this.boundary = boundary;
    while (this.top > mark && this.trail[this.top - 1].age >= boundary) this.top--;
  }

  /**
   * Lets go of what is past the top. V8 has to note each new object that is put in an old array, so a
   * short trail is kept new.
   */
  tidy(): void {
    if (this.top < SHORT) this.trail = this.trail.slice(0, this.top);
    else if (this.trail.length > 2 * this.top) this.trail.length = this.top;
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
      if (typeof left === "string" || typeof left === "number")
        return this.unifyAtomic(left, right);
      if (typeof right === "string" || typeof right === "number")
        return this.unifyAtomic(right, left);
      if ((left as Loose).age !== undefined) {
        const variable = left as Variable;
        if (variable.value !== undefined) {
          left = variable.value;
          continue;
        }
        this.bindFree(variable, resolve(right));
        return true;
      }
      if ((right as Loose).age !== undefined) {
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
      const { name, extra } = b as Loose;
      if (name === undefined || (a as Loose).name === undefined) return sameAtomic(a, b);
      if (a === b) return true;
      if (a.name !== name || --this.fuel < 0) return false;
      const own = a.extra;
      if (extra === undefined) {
        if (own !== undefined) return false;
      } else if (Array.isArray(extra)) {
        // In a search most tries fail, and to see that first saves binding and undoing.
        if (!Array.isArray(own) || own.length !== extra.length) return false;
        return !clash(own, a.left as number, extra) && this.unifyEach(own, extra);
      } else if (a.arity !== b.arity) return false;
      else if (extra !== null && !this.unifySmall(own as Term, extra)) return false;
      if (!this.unifySmall(a.left, b.left)) return false;
      left = a.right;
      right = b.right;
    }
  }

  private unifyEach(own: Term[], others: Term[]): boolean {
    for (let at = 0; at < own.length; at++) {
      const x = resolve(own[at]);
      const y = resolve(others[at]);
      if (isVariable(x)) this.bindFree(x, y);
      else if (isVariable(y)) this.bind(y, x);
      else if (typeof x === "string") {
        if (typeof y !== "string" || x !== y) return false;
      } else if (!this.unifySmall(x, y)) return false;
    }
    return true;
  }

  /** The younger variable points to the older, which keeps the order of variables stable. */
  private bindFree(variable: Variable, other: Term): void {
    if (!isVariable(other) || other.age < variable.age) this.bind(variable, other);
    else if (other !== variable) this.bind(other, variable);
  }

  private unifyAtomic(atomic: string | number, given: Term): boolean {
    const term = resolve(given);
    if (typeof term === "string") return typeof atomic === "string" && term === atomic;
    if (typeof term === "number") return typeof atomic === "number" && term === atomic;
    if ((term as Loose).age === undefined) return false;
    this.bind(term as Variable, atomic);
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
    const mark = this.top;
    this.boundary = this.age;
    const result = test();
    this.undo(mark);
    this.boundary = boundary;
    return result;
  }

  /** A copy with fresh variables, except for those that `renamed` already maps. */
  copy(term: Term, renamed?: Map<Variable, Term>, guard?: WalkGuard): Term {
    const top = resolve(term);
    if (typeof top === "string" || typeof top === "number") return top;
    return mapVariables(
      top,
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
