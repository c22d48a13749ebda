/** How tightly each part of an expression binds. `not` takes a whole comparison. */
export const LEVEL = {
  assign: 1,
  choice: 2,
  or: 3,
  and: 4,
  not: 5,
  equality: 6,
  order: 7,
  sum: 8,
  product: 9,
  sign: 10,
  is: 11,
  primary: 12,
};

export const BINARY_LEVELS = new Map<string, number>([
  ...["=", "+=", "-=", "*=", "/=", "%="].map((text) => [text, LEVEL.assign] as const),
  ...["==", "!="].map((text) => [text, LEVEL.equality] as const),
  ...["<", "<=", ">", ">="].map((text) => [text, LEVEL.order] as const),
  ...["+", "-"].map((text) => [text, LEVEL.sum] as const),
  ...["*", "/", "%"].map((text) => [text, LEVEL.product] as const),
]);

/** A Prolog operator: its priority, and the highest priority of the operand on each side. */
export interface TermOperator {
  priority: number;
  left: number;
  right: number;
}

export function termOperators(
  rows: [priority: number, form: string, names: string][],
): Map<string, TermOperator> {
  const entries = rows.flatMap(([priority, form, names]) => {
    const left = form.startsWith("y") ? priority : priority - 1;
    const right = form.endsWith("y") ? priority : priority - 1;
    return names.split(" ").map((name) => [name, { priority, left, right }] as const);
  });
  return new Map(entries);
}

// The standard operators of SWI-Prolog.
export const INFIX_TERMS = termOperators([
  [1200, "xfx", ":- -->"],
  [1100, "xfy", "; |"],
  [1050, "xfy", "-> *->"],
  [1000, "xfy", ","],
  [700, "xfx", "< = =.. =@= \\=@= =:= =< == =\\= > >= @< @=< @> @>= \\= \\== is"],
  [600, "xfy", ":"],
  [500, "yfx", "+ - /\\ \\/"],
  [400, "yfx", "* / // mod rdiv << >> rem div xor"],
  [200, "xfx", "**"],
  [200, "xfy", "^"],
]);

export const PREFIX_TERMS = termOperators([
  [1200, "fx", ":- ?-"],
  [1150, "fx", "dynamic discontiguous"],
  [900, "fy", "\\+"],
  [200, "fy", "- + \\"],
]);
