import { type Decimal, decimalOf } from "../../base";
import { type DecimalMark, numeralOf } from "./numbers";

/** As `parseNumber`, with every digit. */
export function parseDecimal(text: string, decimal?: DecimalMark): Decimal | undefined {
  const numeral = numeralOf(text, decimal);
  const nearest = Number(numeral);
  if (!Number.isFinite(nearest)) return undefined;
  return nearest === 0 ? 0 : decimalOf(numeral!);
}
