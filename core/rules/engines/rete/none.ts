// This file imports nothing, so that the bundler writes these numbers in where they are used.

/** The reference to no record. */
export const NONE = 0;

/** The hash of any key with an unknown part, which equals nothing. */
export const NO_KEY = -1;

/** So many facts of each class go first, or the JIT would compile a loop for one class after another. */
export const FIRST_FEW = 64;
