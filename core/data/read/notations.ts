// Ways of writing that one value cannot settle, and a whole column can.
import type { Notation } from "../preparation";
import { nameTest } from "../values/words";
import type { DateClues } from "./dateClues";
import { ANY_NUMBER, type Evidence, FITS } from "./evidence";
import type { Witness } from "./plan";

export const namesAmount = nameTest(
  "(?:amount|balance|debit|credit|revenue|expense|income|profit|sale|payment)s?|betrag|saldo|soll|haben|umsatz|montant|solde|importe",
);
/** What a dash leaves unknown, since it is seldom 0. */
export const namesPrice = nameTest(
  "(?:price|cost|rate|salary|wage|rent|value)s?|preis|prix|precio",
);

/** Only accounts have `(300)` and `$ -`. */
export const showsAccounting = (evidence: Evidence): boolean =>
  evidence.count((fit) => fit & FITS.accounting) > 0;

/** `isAccounts` if any column of the file `showsAccounting`. */
export function notationOf(
  { rules, evidence }: Witness,
  isAccounts: boolean,
): Notation | undefined {
  if (rules.type === "text") return undefined;
  if (rules.usual?.notation) return rules.usual.notation;
  const months = evidence.count((fit) => fit & FITS.month);
  if (months > 0 && months === evidence.count())
    return rules.type === "date" || areMonths(evidence.dates) ? "months" : undefined;
  if (evidence.count((fit) => fit & FITS.dash) === 0 || rules.type === "date") return undefined;
  if (showsAccounting(evidence)) return "accounting";
  const isMoney = isAccounts || evidence.currencies.size > 0 || namesAmount(rules.name);
  const hasNumbers = evidence.count((fit) => fit & ANY_NUMBER) > 0;
  // Where zeros are written out, a dash means something else.
  return isMoney && hasNumbers && !evidence.hasZero && !namesPrice(rules.name)
    ? "accounting"
    : undefined;
}

/** Whether the two digits of such values as `Jan-24` are years, and not days. */
function areMonths({ days, turns }: DateClues): boolean {
  if (days.size === 0) return true; // their years are written in full
  const all = [...days.values()].map(({ fields }) => fields.map(Number));
  const years = [...new Set(all.map(([year]) => year))];
  const monthCount = new Set(all.map(([, month]) => month)).size;
  if (monthCount < 2) return false;
  if (years.some((year) => year === 0 || year > 31)) return true;
  if (years.every((year) => year === 1 || year === 15)) return false;
  const span = Math.max(...years) - Math.min(...years) + 1;
  const places = turns.map(({ fields }) => 12 * +fields[0] + +fields[1]);
  const steps = places.slice(1).map((place, at) => Math.abs(place - places[at]));
  const regular = steps.filter((step) => step === 1 || step === 3).length;
  return monthCount > 2 * span || (regular >= 2 && regular >= 0.75 * steps.length);
}
