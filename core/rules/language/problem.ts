import type { Span } from "./syntax/tree";

/** A replacement of part of the source text. */
export interface Edit extends Span {
  insert: string;
}

/** Something wrong with a ruleset, placed by offsets. */
export interface Finding extends Span {
  severity: "error" | "warning";
  /** Stable, in kebab case. */
  code: string;
  /** Whole sentences. */
  message: string;
  hint?: string;
  fix?: { title: string; edits: Edit[] };
}

/** A finding with its line and column, counted from 1. */
export interface Problem extends Finding {
  line: number;
  column: number;
}
