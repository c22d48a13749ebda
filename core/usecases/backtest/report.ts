import { type Html, markup, table } from "../../base";
import { reportPage, warningList } from "../../export";
import type { BacktestSummary, Sides } from "./figures";
import { type SheetCell, sheetOf } from "./sheet";
import { labelOf, shownTotal } from "./wording";

/** In a table of the class `words-N`, the columns after the first N hold figures. */
const STYLE = [1, 2, 3]
  .map((words) => `.words-${words} tr > :nth-child(n + ${words + 1}) { text-align: right; }`)
  .concat(".words-1 td:first-child { min-width: 6em; }")
  .join("\n");

/** One HTML page. It holds counts and totals, and no row of the data. */
export function reportBacktest(
  summary: BacktestSummary,
  names: Sides<string> & { data: string },
): string {
  const { headline, others, figures, tables } = sheetOf(summary);
  const cellOf = ({ text, aside, tone, isStrong }: SheetCell): Html =>
    markup`<span class="${tone}">${isStrong ? markup`<b>${text}</b>` : text}</span> <small>${aside && text ? `(${aside})` : aside}</small>`;
  const { costs = [], outcome } = summary;
  const prices = costs.map((each) => [
    labelOf(each.decision),
    each.outcome,
    shownTotal(each.cost, true),
  ]);
  return reportPage({
    title: `Backtest of ${names.after}`,
    introduction: markup`<p>Compared with ${names.before}, over ${names.data}.</p><p><b>${headline}</b> ${others}</p>`,
    headlines: figures.map(({ label, text, aside, tone }) => ({
      label,
      value: text,
      note: aside,
      tone,
    })),
    style: STYLE,
    sections: [
      ...tables.map(({ title, hint, header, words, rows }) => ({
        title,
        hint,
        content: markup`<div class="words-${words}">${table(
          header,
          rows.map((cells) => cells.map(cellOf)),
        )}</div>`,
      })),
      costs.length > 0 && {
        title: "Costs assumed",
        hint: "What one row costs. A gain is negative, and any other row costs nothing.",
        content: markup`<div class="words-2">${table([summary.output, outcome!.column, "Cost"], prices)}</div>`,
      },
      summary.notices.length > 0 && { title: "Notes", content: warningList(summary.notices) },
    ],
  });
}
