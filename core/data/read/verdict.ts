import { ReckonError } from "../../base/errors";
import { notice, type Remedy } from "../../base/notices";
import { countOf } from "../../base/words";
import { infoOf } from "../columns";
import type { Preparation } from "../preparation";
import type { ColumnInfo } from "../table";
import { suggestsDates } from "../values/numericDates";
import { foldSpelling, quoted, treatAsMissing } from "../values/words";
import { type Example, FITS } from "./evidence";
import { listLines, MOST_LINES_SHOWN } from "./notices";
import type { ColumnOptions, ReadOptions } from "./options";
import { dependsOnReading, isAmbiguous, type Plan, readingOf, type Witness } from "./plan";
import type { ReadNotice } from "./result";
import { sameAnswers, similarCategories } from "./spellings";

/** Up to this share of words leaves a column of numbers undecided. */
const STRAY_SHARE = 0.05;
const WORDS_SHOWN = 3;

/** A column that has been read to its end: what it is, and what the user should know of it. */
export function judgeColumn(
  witness: Witness,
  plan: Plan,
  delimiter: string | undefined,
): { info: ColumnInfo; notices: ReadNotice[] } {
  const { rules } = witness;
  const preparation: Preparation = rules.missing.length > 0 ? { missing: rules.missing } : {};
  const info: ColumnInfo = {
    name: rules.name,
    type: "text",
    kind: "categorical",
    role: rules.role ?? "input",
  };
  const notices =
    plan.type === "text"
      ? judgeText(witness, plan, info, preparation)
      : judgeQuantity(witness, plan, info, preparation, delimiter);
  if (Object.keys(preparation).length > 0) info.preparation = preparation;
  return { info: infoOf(info), notices };
}

function judgeText(
  witness: Witness,
  plan: Plan,
  info: ColumnInfo,
  preparation: Preparation,
): ReadNotice[] {
  const { rules } = witness;
  info.declared = rules.declared || rules.isChosen;
  if (plan.merges.length > 0) preparation.merges = plan.merges;
  if (rules.mergeCase) preparation.mergeCase = true;
  const strays = rules.type ? [] : strayNotice(witness, plan, info, preparation);
  return strays.length > 0 || rules.categories ? strays : spellingNotice(witness);
}

/** Warns of categories that may be one. */
function spellingNotice({ rules, evidence }: Witness): ReadNotice[] {
  const { name, mergeCase, mergeYesNo } = rules;
  const offer = (
    groups: string[][],
    what: string,
    option: "mergeCase" | "mergeYesNo",
  ): ReadNotice[] => {
    const shown = groups
      .slice(0, WORDS_SHOWN)
      .map((group) => group.slice(0, WORDS_SHOWN).map(quoted).join(" and "));
    const rarer = new Set(groups.flatMap((group) => group.slice(1)));
    return [
      notice("similar-categories", `${quoted(name)} ${what}: ${shown.join("; ")}.`, {
        line: evidence.examples(() => true).find(({ word }) => rarer.has(word))?.line,
        remedies: [
          remedy("Merge them.", { name, [option]: true }),
          remedy("Keep them apart.", { name, [option]: false }),
        ],
      }),
    ];
  };
  const answers = sameAnswers(evidence);
  if (mergeYesNo && answers.length > 0) return [];
  const differInWords = answers.some((group) => new Set(group.map(foldSpelling)).size > 1);
  if (differInWords && mergeYesNo === undefined)
    return offer(answers, "gives the same answer in several ways", "mergeYesNo");
  const groups = mergeCase === undefined ? similarCategories(evidence) : [];
  if (groups.length === 0) return [];
  const what = "has categories that differ only by case or spaces";
  return offer(groups, what, "mergeCase");
}

/** Warns of a text column that is mostly numbers or dates. */
function strayNotice(
  { evidence }: Witness,
  plan: Plan,
  info: ColumnInfo,
  preparation: Preparation,
): ReadNotice[] {
  const { name } = info;
  const numbers = evidence.count((fit) => fit & (FITS["."] | FITS[","]) && !(fit & FITS.code));
  const dates = evidence.count((fit) => fit & (FITS.dmy | FITS.mdy));
  const type = dates > numbers ? "date" : "number";
  const isStray = (fit: number): boolean => !(fit & FITS[readingOf({ ...plan, type })]);
  const total = evidence.count();
  const count = evidence.count(isStray);
  const hasCodes =
    evidence.holdsAddresses || evidence.count((fit) => fit & FITS.code) > total * STRAY_SHARE;
  if (count === 0 || hasCodes || Math.max(numbers, dates) <= total / 2) return [];
  // The user may choose only after the import, when the file's other columns no longer tell.
  if (dependsOnReading({ type }, evidence)) noteReading({ ...plan, type }, preparation);
  const examples = evidence.examples(isStray);
  const words = wordsOf(examples);
  const lines = examples.map(({ line }) => line);
  if (type === "number" && count <= total * STRAY_SHARE)
    info.strayWords = words.slice(0, MOST_LINES_SHOWN);
  const shown = words.slice(0, WORDS_SHOWN).map(quoted);
  const message = `${quoted(name)} is text because of ${countOf(count, "value")} among its ${type}s, such as ${shown.join(", ")}${listLines(lines, count)}.`;
  const remedies = [
    remedy("Treat them as missing.", { name, type, strayAsMissing: true }),
    remedy("Keep it as text.", { name, type: "text" }),
  ];
  return [notice("stray-words", message, { line: lines[0], remedies })];
}

function judgeQuantity(
  { rules, evidence }: Witness,
  plan: Plan,
  info: ColumnInfo,
  preparation: Preparation,
  delimiter: string | undefined,
): ReadNotice[] {
  const { name } = info;
  const accepted = FITS[readingOf(plan)] | (plan.type === "date" ? FITS.numericDate : 0);
  const misfits = evidence.examples((fit) => !(fit & accepted));
  if (misfits.length > 0 && !rules.strayAsMissing) {
    const [{ word, line }] = misfits;
    throw new ReckonError(`${quoted(word)} in ${quoted(name)} is not a ${plan.type}.`, {
      code: "misfit",
      line,
      remedies: [treatAsMissing(word)],
    });
  }
  if (misfits.length > 0) preparation.missing = [...rules.missing, ...wordsOf(misfits)];
  if (rules.type === "integer" && evidence.firstFraction !== undefined) {
    throw new ReckonError(`${quoted(name)} has a number that is not whole.`, {
      line: evidence.firstFraction,
      hint: "Give the column the type number.",
    });
  }
  const staysNumber =
    (rules.isChosen && rules.type === "number" && !rules.strayAsMissing) || evidence.count() === 0;
  const isInteger =
    rules.type === "integer" || (evidence.firstFraction === undefined && !staysNumber);
  info.type = plan.type === "date" ? "date" : isInteger ? "integer" : "number";
  info.kind =
    rules.kind ?? (info.type === "integer" && evidence.isDiscrete ? "discrete" : "continuous");
  info.declared = rules.kind === "categorical";
  info.zoned = plan.type === "date" && evidence.count((fit) => fit & FITS.zoned) > 0;
  const mayBeDates =
    plan.type === "number" && !rules.type && evidence.count() > 0 && evidence.couldBeDates;
  if (mayBeDates && suggestsDates(name, [...evidence.firstNumbers]))
    return [numericDatesNotice(name)];
  if (!dependsOnReading(plan, evidence)) return [];
  noteReading(plan, preparation);
  if (!isAmbiguous(plan, evidence)) return [];
  const examples = evidence.examples((fit) => fit & FITS.ambiguous);
  if (plan.type === "date") return rules.dateOrder ? [] : [orderNotice(name, plan, examples)];
  const isDoubtful =
    plan.decimal === "," || delimiter === ";" || (delimiter !== "," && examples.length > 0);
  return rules.decimal || !isDoubtful ? [] : [markNotice(name, plan, examples)];
}

function noteReading({ type, dateOrder, decimal }: Plan, preparation: Preparation): void {
  if (type === "date") preparation.dateOrder = dateOrder;
  else if (decimal === ",") preparation.decimal = decimal;
}

function numericDatesNotice(name: string): ReadNotice {
  return notice(
    "numeric-dates",
    `${quoted(name)} was read as numbers, but they may stand for dates.`,
    {
      remedies: [
        remedy("Read them as dates.", { name, type: "date" }),
        remedy("Keep the numbers.", { name, type: "number" }),
      ],
    },
  );
}

function orderNotice(name: string, { dateOrder }: Plan, [{ word, line }]: Example[]): ReadNotice {
  const [used, unused, other] =
    dateOrder === "dmy" ? (["day", "month", "mdy"] as const) : (["month", "day", "dmy"] as const);
  const message = `Every date in ${quoted(name)}, such as ${quoted(word)}, fits both orders. They were read ${used} first.`;
  const remedies = [
    remedy(`Read them ${unused} first.`, { name, dateOrder: other }),
    remedy(`Keep ${used} first.`, { name, dateOrder }),
  ];
  return notice("date-order", message, { line, remedies });
}

function markNotice(name: string, { decimal }: Plan, examples: Example[]): ReadNotice {
  const [used, unused, other] =
    decimal === "," ? (["comma", "point", "."] as const) : (["point", "comma", ","] as const);
  const example = examples.length > 0 ? `, such as ${quoted(examples[0].word)},` : "";
  const message = `The numbers in ${quoted(name)}${example} fit either decimal mark. They were read with a decimal ${used}.`;
  const remedies = [
    remedy(`Use a decimal ${unused}.`, { name, decimal: other }),
    remedy(`Keep the ${used}.`, { name, decimal }),
  ];
  return notice("decimal-mark", message, { line: examples.at(0)?.line, remedies });
}

function remedy(text: string, column: ColumnOptions): Remedy<ReadOptions> {
  return { text, options: { columns: [column] } };
}

const wordsOf = (examples: Example[]): string[] => [...new Set(examples.map(({ word }) => word))];
