import type { Span } from "../syntax/tree";

/** Something that has a name, as the editor describes it. */
export interface SymbolInfo {
  kind:
    | "variable"
    | "local"
    | "field"
    | "class"
    | "block"
    | "function"
    | "rule"
    | "template"
    | "set"
    | "builtin";
  name: string;
  /** Its declaration in one line. */
  signature: string;
  help?: string;
  /** Where its name is declared; nowhere for a built-in. */
  definition?: Span;
}

/** A place where a symbol is named, its declaration included. */
export interface Reference extends Span {
  symbol: SymbolInfo;
  /** The name stands inside a string. */
  quoted?: boolean;
}
