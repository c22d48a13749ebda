import type { Breakdown, Findings } from "../../../core/learning";
import { figuresOf, nameOfPart, valueOfFigure } from "../../../core/learning";
import { formatTable, type TableCell } from "../output";

type Compared = Pick<Findings, "intervals" | "worseThanBaseline"> & {
  metrics: object;
  baseline: object;
};

const COLUMNS = ["model", "baseline", "95% interval", ""];

export const rounded = (value: unknown): TableCell => {
  if (typeof value !== "number") return null;
  return Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4));
};

function cellsOf(
  key: string,
  { metrics, baseline, intervals, worseThanBaseline }: Compared,
): TableCell[] {
  return [
    ...[metrics, baseline].map((figures) => rounded(valueOfFigure(key, figures))),
    intervals[key]?.map(rounded).join(" to "),
    worseThanBaseline.includes(key) ? "worse" : "",
  ];
}

export function comparison(compared: Compared): string {
  const rows = figuresOf(compared.metrics).map(({ key, meaning }) => [
    key,
    ...cellsOf(key, compared),
    meaning,
  ]);
  return formatTable(["", ...COLUMNS, ""], rows);
}

export function breakdownTable({ column, parts }: Breakdown): string {
  const rows = parts.flatMap((part) =>
    figuresOf(part.metrics).map(({ key }, at) => [
      ...(at === 0 ? [nameOfPart(part.value), part.rows] : [null, null]),
      key,
      ...cellsOf(key, part),
    ]),
  );
  return formatTable([column, "rows", "", ...COLUMNS], rows);
}
