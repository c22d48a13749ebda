/** The record of a match, which `GrowingRule` and the generated search both read. */
export const enum Cell {
  /** How many facts it binds. */
  Depth,
  /** The next row for the following join to try, or a `Cursor`. */
  Cursor,
  NextUnhashed,
  FirstRow,
  /** Until it is taken up: how many of the rows before its first are still to get a match. */
  RowsBefore = NextUnhashed,
}

export const enum Cursor {
  Fresh = -1,
  Fired = -2,
}
