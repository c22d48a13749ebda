/** How tests depend on a field of a fact. */
export const UNREAD = 0;
/** The fact is handed whole to a built-in: match it again, and see whether it still holds. */
export const INSPECTED = 1;
/** A test reads the field, so a change lets its matches fire again. */
export const TESTED = 2;

/** One of the three, by field. */
export type FieldUse = number[];
