// A backtest in words and tables, which the window, the terminal and the report only lay out.
import { countOf, describeNotice, formatNumber, formatPercent } from "../../base";
import type { Json } from "../../rules";
import type { BacktestSummary, Move, RowChoice, RowFigures, Totals } from "./figures";
import { FAILED, SIDES } from "./figures";
import { effectInWords, shownChange, shownTotal, shownValue } from "./wording";

export interface SheetCell {
  text: string;
  /** Said more quietly, after the text. */
  aside?: string;
  tone?: "good" | "bad";
  /** It shows a change, among cells that may not. */
  isStrong?: boolean;
  /** For a count: its rows, and what to call them. */
  opens?: { rows: RowChoice; title: string };
}

export interface SheetTable {
  title: string;
  hint: string;
  header: string[];
  /** So many columns at the start hold words. The others hold figures. */
  words: number;
  rows: SheetCell[][];
}

export interface Sheet {
  /** Such as "decision changes in 328 of 1,000 rows." */
  headline: string;
  /** Of the other outputs, if any of them changes. */
  others?: string;
  figures: (SheetCell & { label: string })[];
  tables: SheetTable[];
}

const MOST_LINES = 100;
const MOST_GROUP_DECISIONS = 6;
const MOVES: Record<Move, string> = {
  up: "Goes up",
  down: "Goes down",
  other: "To or from no value",
  same: "Stays",
};
const EDITS = { added: "added", removed: "removed", edited: "edited", none: "not edited" };

const plain = (text: string): SheetCell => ({ text });

function count(rows: number, choice: RowChoice, title: string, aside?: string): SheetCell {
  return { text: formatNumber(rows), aside, opens: rows > 0 ? { rows: choice, title } : undefined };
}

function costChange({ change }: Totals): SheetCell {
  const tone = Number(change) > 0 ? "bad" : Number(change) < 0 ? "good" : undefined;
  return { text: shownChange(change, true), tone };
}

export function sheetOf(summary: BacktestSummary): Sheet {
  const { rows, changed, output, outcome, amounts, cost } = summary;
  const isExact = amounts?.isExact ?? true;
  const nameOf = (value: Json): string => shownValue(value, isExact);
  const shareOf = (part: number, whole = rows): string => formatPercent(part / whole);
  const rateTitle =
    outcome &&
    (outcome.positive === undefined
      ? `Mean ${outcome.column}`
      : `${outcome.column} is ${outcome.positive}`);
  const rateOf = ({ rate }: RowFigures): SheetCell =>
    plain(outcome?.positive === undefined ? formatNumber(rate) : formatPercent(rate));
  const totalCells = (totals: Totals, exact: boolean): SheetCell[] =>
    SIDES.map((side) => plain(shownTotal(totals[side], exact)));

  const judgedTitles = [
    ...(rateTitle ? [rateTitle] : []),
    ...(cost ? ["Cost before", "Cost after", "Change in cost"] : []),
  ];
  const judged = (figures: RowFigures): SheetCell[] => [
    ...(outcome ? [rateOf(figures)] : []),
    ...(figures.cost ? [...totalCells(figures.cost, true), costChange(figures.cost)] : []),
  ];
  const amountTitles = amounts ? ["Total before", "Total after", "Difference"] : [];
  const amountCells = (total?: Totals): SheetCell[] =>
    total ? [...totalCells(total, isExact), plain(shownChange(total.change, isExact))] : [];

  function moves(): SheetTable | undefined {
    if (!amounts) return undefined;
    const lines = amounts.moves.filter((each) => each.rows > 0);
    return {
      title: "Up and down",
      hint: `The rows whose ${output} moves each way, and what it adds up to.`,
      header: [output, "Rows", ...amountTitles, ...judgedTitles],
      words: 1,
      rows: lines.map((each) => [
        plain(MOVES[each.move]),
        count(
          each.rows,
          { move: each.move },
          `${output}: ${MOVES[each.move].toLowerCase()}`,
          shareOf(each.rows),
        ),
        ...amountCells(each.total),
        ...judged(each),
      ]),
    };
  }

  function swaps(): SheetTable {
    const moved = summary.swaps.slice(0, MOST_LINES);
    const more =
      summary.swaps.length > moved.length ? ` These are the commonest ${MOST_LINES}.` : "";
    const lines = moved.length > 0 ? [...moved, ...summary.stays] : [];
    return {
      title: "Who moves",
      hint: `The rows that go from one ${output} to another, and then those that stay.${more}`,
      header: ["Before", "After", "Rows", ...judgedTitles],
      words: 2,
      rows: lines.map((swap, at) => {
        const [then, now] = SIDES.map((side) => nameOf(swap[side]));
        const stays = at >= moved.length;
        const choice = stays
          ? { before: swap.before, changed: false }
          : { before: swap.before, after: swap.after };
        return [
          plain(then),
          stays
            ? { text: "", aside: "stays" }
            : { text: now, isStrong: true, tone: swap.after === FAILED ? "bad" : undefined },
          count(
            swap.rows,
            choice,
            stays ? `${then} in both versions` : `From ${then} to ${now}`,
            shareOf(swap.rows),
          ),
          ...judged(swap),
        ];
      }),
    };
  }

  const decisions = (): SheetTable => ({
    title: "Before and after",
    hint: `All the rows that get each ${output}.`,
    header: [
      output,
      "Before",
      "After",
      "Change",
      ...(rateTitle ? SIDES.map((side) => `${rateTitle}, ${side}`) : []),
    ],
    words: 1,
    rows: summary.decisions.map((each) => [
      plain(nameOf(each.decision)),
      ...SIDES.map((side) =>
        count(
          each[side].rows,
          { [side]: each.decision },
          `${nameOf(each.decision)} ${side} the change`,
          shareOf(each[side].rows),
        ),
      ),
      plain(shownChange(each.after.rows - each.before.rows, true)),
      ...(outcome ? SIDES.map((side) => rateOf(each[side])) : []),
    ]),
  });

  const rules = (): SheetTable => ({
    title: "Rules responsible",
    hint: "What went differently in the changed rows. A rule that is not edited follows from one that is, and a row may count for several.",
    header: ["Rule", "In the new version", "In these rows it", "Rows"],
    words: 3,
    rows: summary.rules.slice(0, MOST_LINES).map((rule, at) => {
      const line = `line ${rule.line.after ?? rule.line.before}`;
      const place = rule.edit === "removed" ? `${line} of the old version` : line;
      return [
        { text: rule.name, aside: rule.name === place ? undefined : place },
        plain(EDITS[rule.edit]),
        plain(effectInWords(rule)),
        count(rule.rows, { rule: at }, `Where ${rule.name} ${effectInWords(rule)}`),
      ];
    }),
  });

  function groups(): SheetTable | undefined {
    if (!summary.by) return undefined;
    const { column } = summary.by;
    const listed = summary.decisions.slice(0, MOST_GROUP_DECISIONS);
    const more =
      listed.length < summary.decisions.length ? ` These are the commonest ${listed.length}.` : "";
    return {
      title: `By ${column}`,
      hint:
        listed.length > 0
          ? `The share of each group that gets each ${output}.${more}`
          : `What ${output} adds up to in each group.`,
      header: [
        column,
        "Rows",
        "Changed",
        ...listed.flatMap(({ decision }) => SIDES.map((side) => `${nameOf(decision)} ${side}`)),
        ...amountTitles,
        ...(cost ? ["Change in cost"] : []),
      ],
      words: 1,
      rows: summary.by.groups.map((each, group) => {
        const name = each.group ?? "(missing)";
        const title = `${column} ${name}`;
        return [
          plain(name),
          count(each.rows, { group }, title),
          count(each.changed, { group, changed: true }, `${title}, changed`),
          ...each.decisions.slice(0, listed.length).flatMap(({ decision, ...sides }) =>
            SIDES.map((side) => ({
              ...count(
                sides[side].rows,
                { group, [side]: decision },
                `${title}, ${nameOf(decision)} ${side} the change`,
              ),
              text: formatPercent(sides[side].share),
              isStrong: side === "after" && sides.after.rows !== sides.before.rows,
            })),
          ),
          ...amountCells(each.total),
          ...(each.cost ? [costChange(each.cost)] : []),
        ];
      }),
    };
  }

  const failures = (): SheetTable => ({
    title: "Rows that fail",
    hint: `Their ${output} counts as ${FAILED}. Each line has the first error of its kind.`,
    header: ["Version", "Error", "Rows"],
    words: 2,
    rows: summary.failures.map(({ version, error, rows }, failure) => {
      const which = version === "before" ? "old" : "new";
      return [
        plain(which),
        { text: describeNotice({ ...error, remedies: [] }), tone: "bad" },
        count(rows, { failure }, `Where the ${which} version fails`),
      ];
    }),
  });

  const totalFigure = (
    label: string,
    totals: Totals,
    exact: boolean,
  ): Sheet["figures"][number] => ({
    label,
    text: shownChange(totals.change, exact),
    aside: `${shownTotal(totals.before, exact)} before, ${shownTotal(totals.after, exact)} after`,
  });
  const others = summary.outputs
    .filter((other) => other.name !== output && other.changed > 0)
    .map((other) => `${other.name} in ${countOf(other.changed, "row")}`);
  return {
    headline: `${output} changes in ${changed === 0 ? "none" : formatNumber(changed)} of ${countOf(rows, "row")}.`,
    others: others.length > 0 ? `Other outputs change: ${others.join(", ")}.` : undefined,
    figures: [
      { label: "Changed", ...count(changed, { changed: true }, "Changed rows", shareOf(changed)) },
      {
        label: "The same",
        ...count(rows - changed, { changed: false }, "Rows that stay", shareOf(rows - changed)),
      },
      ...(amounts ? [totalFigure(`Change in total ${output}`, amounts.total, isExact)] : []),
      ...(cost ? [{ ...totalFigure("Change in cost", cost, true), ...costChange(cost) }] : []),
    ],
    tables: [failures(), moves(), swaps(), decisions(), rules(), groups()].filter(
      (table): table is SheetTable => table !== undefined && table.rows.length > 0,
    ),
  };
}
