import { notice, ReckonError, type Remedy } from "../../base";
import type { Column } from "../table";
import { type DateOrder, dayOf, FIRST_IN_ORDER, parseDate, splitDate } from "../values/dates";
import { quoted } from "../values/words";
import type { ReadOptions } from "./options";
import type { ReadNotice } from "./result";

const MONTHS =
  "January February March April May June July August September October November December".split(
    " ",
  );

/** Asks which of `orders` a column's dates are in. `word` is one that shows the difference. */
export function orderQuestion(
  name: string,
  orders: readonly DateOrder[],
  { word, line }: { word: string; line?: number },
): ReadNotice {
  const fields = orders.map((order) => `the ${FIRST_IN_ORDER[order]}`);
  const choice = `${fields.slice(0, -1).join(", ")} or ${fields[fields.length - 1]}`;
  const message = `The dates in ${quoted(name)}, such as ${quoted(word)}, could have ${choice} first.`;
  return notice("date-order", message, {
    line,
    remedies: orders.map((order) => orderRemedy(name, order, word)),
  });
}

export function orderRemedy(name: string, dateOrder: DateOrder, word: string): Remedy<ReadOptions> {
  const written = splitDate(word);
  const day = new Date(written ? dayOf(written, dateOrder) : NaN);
  const example = Number.isNaN(day.getTime())
    ? ""
    : `: ${day.getUTCDate()} ${MONTHS[day.getUTCMonth()]} ${day.getUTCFullYear()}`;
  return {
    text: `Read them ${FIRST_IN_ORDER[dateOrder]} first${example}.`,
    options: { columns: [{ name, dateOrder }] },
  };
}

/** For whatever needs a column as dates. */
export function refuseOpenOrder(column: Column): void {
  if (column.type !== "text" || !column.openOrders) return;
  const { name, openOrders, dictionary } = column;
  const word = dictionary.find((each) => Number.isNaN(parseDate(each))) ?? dictionary[0] ?? "";
  throw ReckonError.from(orderQuestion(name, openOrders, { word }));
}
