/** The types that a column offers, for someone who writes no code. */
export const TYPE_WORDS = new Map([
  ["String", "Text"],
  ["Decimal", "Amount"],
  ["Integer", "Whole number"],
  ["Double", "Measurement"],
  ["Boolean", "Yes or no"],
  ["Date", "Date"],
]);
