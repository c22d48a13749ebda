import { type Html, markup, table } from "../../base";
import { reportPage, warningList } from "../../export";
import type { BacktestSummary, Sides } from "./figures";
import { type SheetCell, sheetOf } from "./sheet";

/** One HTML page. It holds counts and totals, and no row of the data. */
export function reportBacktest(
  summary: BacktestSummary,
  names: Sides<string> & { data: string },
): string {
  const { headline, others, figures, tables } = sheetOf(summary);
  const cellOf = ({ text, aside, tone, isStrong }: SheetCell): Html =>
    markup`<span class="${tone}">${isStrong ? markup`<b>${text}</b>` : text}</span> <small>${aside}</small>`;
  return reportPage({
    title: `Backtest of ${names.after}`,
    introduction: markup`<p>Compared with ${names.before}, over ${names.data}.</p><p><b>${headline}</b> ${others}</p>`,
    headlines: figures.map(({ label, text, aside, tone }) => ({
      label,
      value: text,
      note: aside,
      tone,
    })),
    sections: [
      ...tables.map(({ title, hint, header, rows }) => ({
        title,
        hint,
        content: table(
          header,
          rows.map((cells) => cells.map(cellOf)),
        ),
      })),
      summary.notices.length > 0 && { title: "Notes", content: warningList(summary.notices) },
    ],
  });
}
