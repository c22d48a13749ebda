import { joinAccents } from "../../values/words";

/** Text that a spreadsheet would run as a formula, after any apostrophes that already guard it. */
export const FORMULA = /^'*\s*(?:[=@]|[+-](?![\d.]*$))|^'*[\t\r]/;
const NEEDS_QUOTES = /["\r\n\t,;|]|^[\s#]|\s$|^$/;

/** A field as the file has it, without padding, quotes, or the apostrophe that guards a formula. */
export function cellText(field: string): string {
  let text = field.trim();
  if (text.endsWith("\0")) text = text.replace(/\0+$/, "").trimEnd();
  if (text.length >= 2 && text.endsWith('"')) text = unquote(text);
  return joinAccents(text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text);
}

function unquote(text: string): string {
  const start = text.startsWith('"') ? 1 : text.startsWith('="') ? 2 : 0;
  if (start === 0 || text.length === start) return text;
  const inner = text.slice(start, -1);
  if (!inner.includes('"')) return inner;
  if (!inner.replaceAll('""', "").includes('"')) return inner.replaceAll('""', '"');
  return inner.replaceAll('\\"', "").includes('"') ? text : inner.replaceAll('\\"', '"');
}

/** The inverse of `cellText`: a field that spreadsheets show as text and never run. */
export function fieldText(text: string, needsQuotes = NEEDS_QUOTES): string {
  const guarded = FORMULA.test(text) ? `'${text}` : text;
  return needsQuotes.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}
