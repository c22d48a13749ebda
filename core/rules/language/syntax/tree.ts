/** Offsets into the source text. */
export interface Span {
  from: number;
  to: number;
}
