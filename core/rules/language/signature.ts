import type { Type } from "./types";

/**
 * A type in a built-in's signature. `T` stands for one type throughout the signature, and `number`
 * for Integer where every `number` argument is one and for Double otherwise. `numbers` is a list of
 * numbers or a Series. `fact` is an instance of any class.
 */
export type TypePattern = Type | "T" | "T[]" | "number" | "number[]" | "numbers" | "fact";

export interface BuiltinParameter {
  name: string;
  /**
   * `class`, `rule` and `block` take a name, bare or quoted, which the checker verifies and passes
   * as a string literal; a computed string passes unchecked. A `class` argument binds `T`.
   */
  type: TypePattern | "class" | "rule" | "block";
  optional?: boolean;
  /** Takes all remaining arguments, of which there may be none. */
  rest?: boolean;
}

/** One signature of a built-in. Several may share a name: the first that fits is called. */
export interface Builtin {
  /** Unique: the key of the implementation. */
  id: string;
  /** As written: `round`, `wm.assert`, `Math.abs`; a method's own name; a constructor's type. */
  name: string;
  /**
   * A `method` takes its receiver as the first parameter, and may drop its brackets when it has no
   * other (`xs.length`). A `constructor` follows `new`. A `value` is a bare name (`solutions`).
   */
  form: "function" | "method" | "constructor" | "value";
  parameters: BuiltinParameter[];
  result: TypePattern;
  /** No side effect and no randomness: allowed in a selector's test. */
  pure: boolean;
  help: string;
}
