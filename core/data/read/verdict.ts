import { countOf, notice, ReckonError, type Remedy } from "../../base";
import { infoOf } from "../columns";
import type { Preparation } from "../preparation";
import type { ColumnInfo } from "../table";
import {
  DATE_ORDERS,
  type DateOrder,
  dayOf,
  FIRST_IN_ORDER,
  parseDate,
  USUAL_LAST_YEAR,
} from "../values/dates";
import { suggestsDates } from "../values/numericDates";
import { foldSpelling, quoted, treatAsMissing } from "../values/words";
import type { Codes } from "./codeClues";
import { orderQuestion, orderRemedy } from "./dateQuestion";
import { ANY_DATE, ANY_NUMBER, type Evidence, type Example, FITS } from "./evidence";
import { listLines, MOST_LINES_SHOWN } from "./notices";
import type { ColumnOptions, ReadOptions } from "./options";
import { dependsOnMark, fitFor, isUndecided, ownMark, type Plan, type Witness } from "./plan";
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
  const { rules, evidence } = witness;
  info.declared = rules.declared || rules.isChosen;
  if (plan.merges.length > 0) preparation.merges = plan.merges;
  // A file that lists both `a` and `A` as categories has told them apart.
  const listsAlike = rules.categories && similarCategories(evidence).length > 0;
  const mergeCase = rules.mergeCase ?? (listsAlike ? false : undefined);
  if (mergeCase !== undefined) preparation.mergeCase = mergeCase;
  // The user may change the type after the import, when the file's other columns no longer tell.
  if (plan.spellsComma && !plan.codes) preparation.decimal = ",";
  const dates = evidence.count((fit) => fit & FITS[plan.dateOrder]);
  if (dates > 0) noteDateReading(plan, preparation);
  if (plan.notation === "accounting") preparation.notation = plan.notation;
  if (plan.keepsNa && evidence.hasNa && !rules.isLiteral) preparation.keepNa = true;
  if (plan.codes) return [codesNotice(rules.name, plan.codes, evidence)];
  if (!rules.type && isUndecided(plan) && dates === evidence.count()) {
    info.openOrders = plan.orders;
    const asked = orderQuestion(rules.name, plan.orders, doubtfulDate(evidence));
    const keep = remedy("Keep them as text.", { name: rules.name, type: "text" });
    return [
      {
        ...asked,
        message: `${asked.message} They stay text until you choose.`,
        remedies: [...asked.remedies, keep],
      },
    ];
  }
  const strays = rules.type ? [] : strayNotice(witness, plan, info);
  if (strays.length > 0 || rules.categories) return strays;
  const isNaNew = preparation.keepNa && !rules.usual?.keepNa;
  return [...(isNaNew ? [naNotice(rules.name)] : []), ...spellingNotice(witness)];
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
  // A file that is read for a model is not asked about: the model has settled it.
  const groups = mergeCase === undefined && !rules.usual ? similarCategories(evidence) : [];
  if (groups.length === 0) return [];
  const what = "has categories that differ only by case or spaces, which a model takes for one";
  return offer(groups, what, "mergeCase");
}

/** Warns of a text column that is mostly numbers or dates. */
function strayNotice({ evidence }: Witness, plan: Plan, info: ColumnInfo): ReadNotice[] {
  const { name } = info;
  const numbers = evidence.count(
    (fit) => fit & ANY_NUMBER && !(fit & (FITS.code | FITS.bareExponent)),
  );
  const dates = evidence.count((fit) => fit & ANY_DATE);
  const type = dates > numbers ? "date" : "number";
  const isStray = (fit: number): boolean => !(fit & fitFor({ ...plan, type }));
  const total = evidence.count();
  const count = evidence.count(isStray);
  const hasCodes =
    evidence.holdsAddresses || evidence.count((fit) => fit & FITS.code) > total * STRAY_SHARE;
  if (count === 0 || hasCodes || Math.max(numbers, dates) <= total / 2) return [];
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
  const accepted = fitFor(plan) | (plan.type === "date" ? FITS.numericDate : 0);
  const misfits = evidence.examples((fit) => !(fit & accepted));
  if (misfits.length > 0 && !rules.strayAsMissing) throw misfitError(rules, plan, misfits[0]);
  if (plan.type === "date" && isUndecided(plan))
    throw ReckonError.from(orderQuestion(name, plan.orders, doubtfulDate(evidence)));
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
  if (plan.type === "date") {
    noteDateReading(plan, preparation);
    return dateNotices({ rules, evidence }, plan);
  }
  if (plan.decimal === "," && (plan.isMarkKnown || dependsOnMark(evidence)))
    preparation.decimal = ",";
  const mayBeDates = !rules.type && evidence.count() > 0 && evidence.couldBeDates;
  const notices = evidence.currencies.size > 1 ? [currencyNotice(name, evidence)] : [];
  if (plan.notation === "accounting") {
    preparation.notation = plan.notation;
    const dashes = rules.usual?.notation ? [] : evidence.examples((fit) => fit & FITS.dash);
    if (dashes.length > 0) notices.push(dashNotice(name, dashes));
  }
  if (mayBeDates && suggestsDates(name, [...evidence.firstNumbers]))
    notices.push(numericDatesNotice(name));
  if (rules.decimal || ownMark(evidence) || !dependsOnMark(evidence)) return notices;
  const examples = evidence.examples((fit) => fit & FITS.ambiguous);
  // A plain 1.234 leaves no example. Measures often have three places, but money seldom has.
  const mayBeThousands =
    examples.length > 0 || (rules.exact && evidence.count((fit) => fit & FITS.ambiguous) > 0);
  const isDoubtful =
    plan.decimal === "," || delimiter === ";" || (delimiter !== "," && mayBeThousands);
  return isDoubtful ? [...notices, markNotice(name, plan, examples)] : notices;
}

export function noteDateReading(
  { dateOrder, orders, orderedBy, lastYear, notation }: Plan,
  preparation: Preparation,
): void {
  if (orderedBy && orders.length > 0) preparation.dateOrder = dateOrder;
  if (lastYear) preparation.lastYear = lastYear;
  if (notation === "months") preparation.notation = notation;
}

function doubtfulDate(evidence: Evidence): Example {
  return (
    evidence.examples((fit) => fit & FITS.ambiguous).at(0) ??
    evidence.examples((fit) => fit & FITS.open)[0]
  );
}

function misfitError(
  { name, type, isChosen }: Witness["rules"],
  plan: Plan,
  { word, line }: Example,
): ReckonError {
  const others =
    plan.type === "date"
      ? DATE_ORDERS.filter((order) => !Number.isNaN(parseDate(word, order)))
      : [];
  const how = others.length > 0 ? ` with the ${FIRST_IN_ORDER[plan.dateOrder]} first` : "";
  return new ReckonError(`${quoted(word)} in ${quoted(name)} is not a ${plan.type}${how}.`, {
    code: "misfit",
    line,
    remedies: [
      ...others.map((order) => orderRemedy(name, order, word)),
      treatAsMissing(word),
      ...(isChosen
        ? [remedy("Treat such values as missing.", { name, type, strayAsMissing: true })]
        : []),
    ],
  });
}

const REASONS: Partial<Record<NonNullable<Plan["orderedBy"]>, string>> = {
  columns: "as the other columns suggest",
  series: "which makes the likeliest series of them",
  dots: "as dates with points are",
};

function dateNotices({ rules, evidence }: Witness, plan: Plan): ReadNotice[] {
  const { name } = rules;
  const { dateOrder, orders, orderedBy, lastYear } = plan;
  const notices: ReadNotice[] = [];
  const reason = orderedBy && REASONS[orderedBy];
  const example = reason && doubtfulDate(evidence);
  const day = (order: DateOrder): number => parseDate(example ? example.word : "", order);
  const rivals = orders.filter((order) => day(order) !== day(dateOrder));
  if (example && rivals.length > 0) {
    const message = `The dates in ${quoted(name)}, such as ${quoted(example.word)}, were read ${FIRST_IN_ORDER[dateOrder]} first, ${reason}.`;
    const remedies = rivals.map((order) => orderRemedy(name, order, example.word));
    notices.push(notice("date-order-chosen", message, { line: example.line, remedies }));
  }
  const [month] = rules.type ? [] : evidence.examples((fit) => fit & FITS.month);
  if (month) {
    const message = `${quoted(name)} holds months such as ${quoted(month.word)}, each read as the date of its first day.`;
    const remedies = [remedy("Keep them as text.", { name, type: "text" })];
    notices.push(notice("months", message, { line: month.line, remedies }));
  }
  const isOwnCentury =
    lastYear !== undefined && (rules.lastYear ?? rules.usual?.lastYear) === undefined;
  const moved =
    isOwnCentury &&
    [...evidence.dates.days.values()].find(
      (each) => dayOf(each, dateOrder, lastYear) < dayOf(each, dateOrder),
    );
  if (moved) {
    const message = `The two-digit years in ${quoted(name)} were read as ${lastYear - 99} to ${lastYear}.`;
    const remedies = [
      remedy(`Read them as ${USUAL_LAST_YEAR - 99} to ${USUAL_LAST_YEAR}.`, {
        name,
        lastYear: USUAL_LAST_YEAR,
      }),
    ];
    notices.push(notice("century", message, { remedies }));
  }
  const zoned = evidence.count((fit) => fit & FITS.zoned);
  if (zoned > 0 && zoned < evidence.count())
    notices.push(
      notice(
        "mixed-zones",
        `Only some of the times in ${quoted(name)} have a zone. The others were taken for UTC.`,
      ),
    );
  return notices;
}

const CODES: Record<Codes, [what: string, shape: RegExp]> = {
  versions: ["versions", /[.,]\d*0$/],
  months: ["months", /0$/],
  accounts: ["account numbers", /\./],
  labels: ["codes", /E/],
  lists: ["lists", /,/],
};

function codesNotice(name: string, codes: Codes, evidence: Evidence): ReadNotice {
  const [what, shape] = CODES[codes];
  const words = [...(evidence.categories?.keys() ?? wordsOf(evidence.examples(() => true)))];
  const message = `${quoted(name)} holds ${what} such as ${quoted(words.find((word) => shape.test(word)) ?? words[0])}, so it is text.`;
  const areNumbers = evidence.count((fit) => fit & ANY_NUMBER) === evidence.count();
  return notice("codes", message, {
    remedies: areNumbers ? [remedy("Read them as numbers.", { name, type: "number" })] : [],
  });
}

function naNotice(name: string): ReadNotice {
  return notice("codes", `"NA" in ${quoted(name)} was read as a code, like the others there.`, {
    remedies: [remedy("Treat it as missing.", { name, missing: ["NA"] })],
  });
}

function dashNotice(name: string, dashes: Example[]): ReadNotice {
  const message = `${quoted(dashes[0].word)} in ${quoted(name)} was read as 0, as accounts write it.`;
  return notice("dash-zero", message, {
    line: dashes[0].line,
    remedies: [remedy("Treat it as missing.", { name, missing: wordsOf(dashes) })],
  });
}

function currencyNotice(name: string, { currencies }: Evidence): ReadNotice {
  const message = `${quoted(name)} mixes currencies (${[...currencies.keys()].join(", ")}). Their amounts were read as they are, and not converted.`;
  return notice("currencies", message, {
    line: [...currencies.values()].sort((a, b) => a - b)[1],
    remedies: [remedy("Keep them as text.", { name, type: "text" })],
  });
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
