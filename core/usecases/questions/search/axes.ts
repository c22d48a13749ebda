// What is known of each input before any run: the values that it accepts, and those worth trying.
import { clamp, isDecimal, type Random } from "../../../base";
import { DAY, formatDate, parseDate, parseDecimal } from "../../../data";
import { type ModelInput, quantilesOf } from "../../../learning";
import type { Domain, Json, Type, Variable } from "../../../rules";
import type { Constant } from "./constants";

export interface Axis {
  name: string;
  type: Type;
  domain?: Domain;
  /** Known values that are worth trying. Those that a test names come first. */
  values: Json[];
  /** Of an open text: the values that a real row might have. */
  likely?: Json[];
  /** It accepts nothing but `values` and unknown. */
  isFinite: boolean;
  typical: Json;
  /** Of a number or a date, which counts in milliseconds. */
  scale?: Scale;
}

export interface Scale {
  /** A change of about this size is as large as a change of a word. */
  unit: number;
  /** Examples are multiples of this where they can be. */
  grain: number;
  /** The search stays within these. */
  limits: Range;
  usual: Range;
  /** What real rows have had: the data, or those that a model learnt from. */
  seen?: Range;
  /** That, widened to just past the constants that the input is compared with. */
  likely?: Range;
  /** Nothing suggests that it can be negative: no domain, real row or test. */
  seemsUnsigned?: boolean;
}

type Range = [low: number, high: number];

export interface Evidence {
  own: Constant[];
  others: Constant[];
  /** Its known values in the data. */
  cells: Json[];
  /** What the request sets it to, which tells its size where nothing else does. */
  given?: Json;
  modelInputs: ModelInput[];
  today: number;
}

const MOST_OTHERS = 60;
const QUANTILES = 16;
const FINEST_PLACES = 9;
const DATE_LIMITS: Range = [Date.UTC(1000, 0), Date.UTC(9999, 11, 31)];
const NUMBER_LIMITS: Range = [-1e15, 1e15];

const distinct = <Item>(items: Item[]): Item[] => [...new Set(items)];
const middleOf = <Item>(items: Item[]): Item => items[items.length >> 1];
const ascending = (numbers: number[]): number[] => numbers.toSorted((a, b) => a - b);
const isText = (value: unknown): value is string => typeof value === "string";

export function axisOf(
  { name, type, domain, fuzzy }: Pick<Variable, "name" | "type" | "domain" | "fuzzy">,
  evidence: Evidence,
): Axis {
  const slot = { name, type, domain };
  const { own, others, cells, modelInputs } = evidence;
  const listing = (values: Json[], isFinite: boolean): Axis => ({
    ...slot,
    values,
    isFinite,
    typical: commonest(cells) ?? values[0] ?? null,
  });
  switch (type.kind) {
    case "boolean":
      return listing([false, true], true);
    case "string": {
      if (domain?.kind === "categorical") return listing(domain.values, true);
      const learnt = modelInputs.flatMap((input) =>
        "categories" in input ? input.categories : [],
      );
      const named = distinct([...learnt, ...own.filter(isText), ...distinct(cells).slice(0, 200)]);
      const more = others.filter(isText).slice(0, MOST_OTHERS);
      let stranger = "other";
      while (named.includes(stranger) || more.includes(stranger)) stranger += "s";
      // On a command line, `null` is unknown.
      const words = distinct([...named, stranger, ...more, ""]).filter((word) => word !== "null");
      const real = learnt.length + cells.length > 0;
      return { ...listing(words, false), likely: real ? named : [...named, stranger] };
    }
    case "integer":
    case "double":
    case "decimal":
    case "date":
      return measuredAxis(slot, evidence, domain?.kind === "continuous" ? domain : fuzzy);
    case "list":
    case "series": {
      const element: Type = type.kind === "list" ? type.element : { kind: "double" };
      const { values } = axisOf({ name, type: element }, { ...evidence, cells: [] });
      const lists = values.flatMap((value, at) => [[value], values.slice(0, at + 2)]);
      return listing([...cells.slice(0, 200), ...lists.slice(0, 200), []], false);
    }
    case "object":
      return listing(distinct([...cells.slice(0, 200), ...own, ...others, true, false]), false);
    default:
      return listing(cells.slice(0, 200), false);
  }
}

function commonest(cells: Json[]): Json | undefined {
  const counts = new Map<Json, number>();
  for (const cell of cells) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0];
}

function measuredAxis(
  slot: Pick<Axis, "name" | "type" | "domain">,
  evidence: Evidence,
  range?: { low: number; high: number },
): Axis {
  const isDate = slot.type.kind === "date";
  const numbers = (values: Json[]): number[] =>
    values.map((value) => numberOf(slot, value)).filter((value) => !Number.isNaN(value));
  const own = numbers(evidence.own);
  const others = numbers(evidence.others).slice(0, MOST_OTHERS);
  const learnt = evidence.modelInputs.flatMap((input) =>
    input.type === "category"
      ? input.categories.map(Number).filter(Number.isFinite)
      : [...(input.span ?? [input.min, input.max]), ...quantilesOf(input)],
  );
  const cells = numbers(evidence.cells);
  const real = ascending(cells.length > 0 ? cells : learnt);
  const ends = (sorted: number[]): Range => [sorted[0], sorted.at(-1)!];
  const seen = real.length > 0 ? ends(ascending([...ends(real), ...learnt])) : undefined;
  const listed = slot.domain?.kind === "discrete" ? ascending(slot.domain.values) : undefined;

  const given = numbers([evidence.given ?? null]).filter((each) => !isDate && each !== 0);
  const written = ascending([own, given].find(({ length }) => length > 0) ?? others);
  const guessed: Range = isDate
    ? ends(ascending([...written, evidence.today - 365 * DAY, evidence.today]))
    : [Math.min(0, 2 * (written[0] ?? 0)), Math.max(0, 2 * (written.at(-1) ?? 0)) || 100];
  const limits: Range = range ? [range.low, range.high] : isDate ? DATE_LIMITS : NUMBER_LIMITS;
  const wide = seen && seen[0] < seen[1] ? seen : range ? limits : listed ? ends(listed) : guessed;
  const usual = wide.map((end) => clamp(end, ...limits)) as Range;
  const spread = real[Math.floor(real.length * 0.9)] - real[Math.floor(real.length * 0.1)];
  const unit = spread || usual[1] - usual[0] || 1;
  const grain = isDate
    ? [DAY, 1000, 1].find((step) => [...own, ...cells].every((time) => time % step === 0))!
    : grainOf(slot.type, unit, own, learnt.length > 0);
  // A model answers for a negative amount too, but nobody can have one.
  const isUnsigned = !isDate && !range && seen && seen[0] >= 0 && own.every((each) => each >= 0);
  const scale: Scale = { unit, grain, usual, seen, limits: isUnsigned ? [0, limits[1]] : limits };
  scale.seemsUnsigned =
    !isDate && !range && !listed && (seen ? isUnsigned : own.every((each) => each > 0));
  const axis: Axis = { ...slot, scale, values: [], isFinite: listed !== undefined, typical: null };

  if (listed) return { ...axis, values: listed, typical: middleOf(evidence.cells) ?? listed[0] };
  const stride = isDate ? DAY : Math.min(1, 10 ** Math.floor(Math.log10(unit / 10)));
  const around = (at: number): number[] =>
    [0, -stride, stride, -grain, grain].map((step) => tidy(at + step));
  scale.likely =
    seen &&
    (ends(ascending([...seen, ...own.flatMap(around)])).map((end) =>
      clamp(end, ...scale.limits),
    ) as Range);
  const quantiles = real.filter((_, at) => at % Math.ceil(real.length / QUANTILES) === 0);
  const centre = rounded(middleOf(real) ?? (usual[0] + usual[1]) / 2, Math.max(grain, stride));
  const spots = [
    ...own.flatMap(around),
    ...[centre, ...usual, ...quantiles].map((at) => rounded(at, grain)),
    ...(isDate ? [evidence.today] : [0, 1, -1]),
    ...(own.length > 0 ? others.slice(0, MOST_OTHERS / 4) : others.flatMap(around)),
  ];
  // A constant with more digits than a number holds is kept as text.
  const texts = slot.type.kind === "decimal" ? evidence.own.filter(isText) : [];
  const long = texts.flatMap((text) => parseDecimal(text) ?? []);
  const values = distinct([...long, ...spots.map((at) => valueAt(axis, at))]);
  return { ...axis, values, typical: valueAt(axis, centre) };
}

/** Whether no real row has anything like this value, and no test asks for it. */
export function isFarFetched(axis: Axis, value: Json): boolean {
  if (axis.likely) return value !== null && !axis.likely.includes(value);
  const [low, high] = axis.scale?.likely ?? [-Infinity, Infinity];
  const place = numberOf(axis, value);
  return place < low || place > high;
}

/** Without its far-fetched values. */
export function tamed(axis: Axis): Axis {
  const { scale, values } = axis;
  const kept = values.filter((value) => !isFarFetched(axis, value));
  return {
    ...axis,
    values: kept,
    scale: scale && { ...scale, limits: scale.likely ?? scale.limits },
  };
}

/** Cents, or as fine as the ruleset's constants. A model's boundary deserves no such digits. */
function grainOf({ kind }: Type, unit: number, own: number[], isLearnt: boolean): number {
  if (kind === "integer") return 1;
  const placesOf = (value: number): number => {
    let places = 0;
    while (places < FINEST_PLACES && Number(value.toFixed(places)) !== value) places++;
    return places;
  };
  const wanted = own.reduce((most, value) => Math.max(most, placesOf(value)), isLearnt ? 0 : 2);
  return Number(`1e-${clamp(Math.ceil(2.5 - Math.log10(unit)), wanted, FINEST_PLACES)}`);
}

/** Without the stray last digits of a sum or a product. */
const tidy = (value: number): number =>
  Number.isInteger(value) ? value + 0 : Number(value.toPrecision(15));

export const rounded = (value: number, step: number): number =>
  tidy(Math.round(value / step) * step);

/** Where a value lies on a scale, or NaN. */
export function numberOf({ type }: Pick<Axis, "type">, value: Json | undefined): number {
  if (type.kind !== "date") return isDecimal(value) ? Number(value) : NaN;
  return isText(value) && /^\d{4}-/.test(value) ? parseDate(value) : NaN;
}

/** The value nearest to a place on an axis's scale that the input accepts. */
export function valueAt({ type, domain, scale }: Axis, place: number): Json {
  if (domain?.kind === "discrete") {
    const gap = (value: number): number => Math.abs(value - place);
    return domain.values.reduce((best, value) => (gap(value) < gap(best) ? value : best));
  }
  const within = clamp(place, ...scale!.limits);
  if (type.kind === "date") return formatDate(Math.round(within));
  return (type.kind === "integer" ? Math.round(within) : within) + 0;
}

/** A known value, if it has any: mostly a telling one, sometimes a usual one, and rarely a wild one. */
export function anyValue(axis: Axis, random: Random): Json {
  const { values, scale, isFinite } = axis;
  const draw = random.next();
  if (isFinite || !scale || draw < 0.6)
    return values[Math.floor(random.next() ** (isFinite ? 1 : 1.5) * values.length)] ?? null;
  const place = random.between(...scale.usual);
  const leap = draw < 0.92 ? 0 : scale.unit * 10 ** random.between(-1, 4) * (draw < 0.97 ? 1 : -1);
  return valueAt(axis, rounded(place + leap, scale.grain));
}
