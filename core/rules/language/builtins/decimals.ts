// Declarations of built-ins, in the notation of catalogue.ts.

/** Exact forms of the functions of numbers, which a Decimal among the arguments chooses. */
export const DECIMALS = [
  ["toDecimal(Object value): Decimal", "A number, or text read as one, with exactly its digits."],
  ["new Decimal(Object value): Decimal", "A number, or text read as one, with exactly its digits."],
  ["roundEven(Double x): Integer", "The nearest whole number; halves go to the even one."],
  ["roundEven(Double x, Integer places): Double", "x rounded; halves go to the even digit."],
  ["Decimal.roundEven(): Integer", "The nearest whole number; halves go to the even one."],
  ["Decimal.roundEven(Integer places): Decimal", "Rounded; halves go to the even digit."],
  ["Decimal.round(): Integer", "The nearest whole number; halves go away from zero."],
  ["Decimal.round(Integer places): Decimal", "Rounded; halves go away from zero."],
  ["Decimal.floor(): Integer", "The greatest whole number that is not above it.", "truncates"],
  ["Decimal.ceil(): Integer", "The least whole number that is not below it."],
  ["Decimal.trunc|toInteger(): Integer", "Without its fraction.", "truncates"],
  ["Decimal.abs(): Decimal", "Without its sign."],
  ["Decimal.min(Decimal other, Decimal more...): Decimal", "The least of the numbers."],
  ["Decimal.max(Decimal other, Decimal more...): Decimal", "The greatest of the numbers."],
  ["Decimal.clamp(Decimal low, Decimal high): Decimal", "Kept between two limits."],
  ["Decimal.pow(Decimal power): Decimal", "To a power, in 34 digits."],
  ["Decimal.format(Integer places): String", "As text with so many decimal places."],
  ["Decimal[].sum(): Decimal", "The exact sum of the known items."],
  ["Decimal[].min(): Decimal", "The least known item."],
  ["Decimal[].max(): Decimal", "The greatest known item."],
  ["Decimal[].mean(): Decimal", "The mean of the known items."],
  ["Decimal[].median(): Decimal", "The middle of the known items."],
] as const;
