/** Levels of the parse tree. A pair of brackets or braces takes two, and an `else if` one. */
export const MOST_NESTING = 500;

/** Operators applied one to the result of another. `and` and `or` are flat, and count once. */
export const MOST_HEIGHT = 1000;

export const MOST_CHARACTERS = 20_000_000;
