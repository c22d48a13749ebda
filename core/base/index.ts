// What every package needs: errors and notices, words, numbers and the random source.
export { checkChoice, refuseChoice, refuseUnknown } from "./choices";
export { splitAtCode } from "./codeSpans";
export {
  compareDecimals,
  decimalOf,
  minus,
  negated,
  over,
  plus,
  rest,
  rounded,
  type Rounding,
  times,
  toFixed,
  toPower,
} from "./decimals";
export { messageOf, placed, ReckonError, toNotice } from "./errors";
export { Html, markup, page, type Part, table, withCode } from "./html";
export { jsonFault, tryParseJson } from "./json";
export {
  type Decimal,
  exactJson,
  isDecimal,
  LongDecimal,
  longDigits,
  parseExactJson,
} from "./longDecimal";
export { joined } from "./lists";
export { claimName, fileName, spacedName } from "./names";
export {
  asOptions,
  describeNotice,
  describePlace,
  describeRemedies,
  notice,
  type Notice,
  type Place,
  type Remedy,
  type ShareChange,
  withWarnings,
  type WithWarnings,
  type WordOptions,
} from "./notices";
export { clamp, countTo, countUpTo, countWhile, sum } from "./numbers";
export {
  describeRange,
  type NumberRange,
  formatEffect,
  formatNumber,
  formatPercent,
  roundStatistic,
  showJson,
  showNumber,
} from "./numberText";
export { ascendingOrder } from "./radixSort";
export { Random } from "./random";
export { breakNote, nearestName, suggestName } from "./suggest";
export { countOf, unicodeEscape } from "./words";
export { parseXml, type XmlElement } from "./xml";
