// Brings a row that meets a goal nearer to another row, and keeps it meeting the goal.
import type { Example, Json } from "../../../rules";
import { type Axis, isFarFetched, numberOf, rounded, tamed, valueAt } from "./axes";
import { distance, isSame, sizeOfChange } from "./distance";
import { type Search, withValue } from "./search";

const GRID = 200;
const MOST_TRIED = 24;
const MOST_PAIRS = 45;
const TAMING_RUNS = 2_000;

/** An example with values such as real rows have, if a short search finds one. */
export async function tame(search: Search, found: Example): Promise<Example> {
  const wild = search.axes.filter((axis) => isFarFetched(axis, found[axis.name]));
  if (wild.length === 0) return found;
  const start = wild.reduce((row, axis) => withValue(row, axis, axis.typical), found);
  const axes = search.axes.map(tamed);
  return (
    (await search.descend([start], TAMING_RUNS, { axes, mayLose: false, isTame: true })) ?? found
  );
}

/** An example made as like one of `rows` as it can be. `typical` fills their gaps, or stands in for them. */
export async function likeARealRow(
  search: Search,
  found: Example,
  rows: readonly Example[],
  typical: Example,
): Promise<Example> {
  function nearestIn(axes: readonly Axis[], to: Example): Example {
    const away = rows.map((row) => distance(axes, to, row));
    const nearest = rows[away.indexOf(away.reduce((a, b) => Math.min(a, b), Infinity))] ?? typical;
    const known = Object.entries(nearest).filter(([, value]) => value !== null);
    return { ...typical, ...Object.fromEntries(known) };
  }
  const first = nearestIn(search.axes, found);
  const example = await makePlausible(search, found, first);
  if (rows.length < 2) return example;
  // Now it shows which inputs matter. The others had an equal say in the first choice.
  const needed = search.axes.filter(({ name }) => !isSame(example[name], first[name]));
  const second = nearestIn(needed, example);
  const other = await makePlausible(search, example, second);
  const isNearer = distance(search.axes, other, second) < distance(search.axes, example, first);
  return isNearer ? other : example;
}

/** For an example: each input as `model` has it if that will do, and otherwise a round value near that. */
async function makePlausible(search: Search, found: Example, model: Example): Promise<Example> {
  let best = await revert(search, await revert(search, found, model), model);
  for (const axis of search.axes) {
    const { name, scale } = axis;
    if (isSame(best[name], model[name])) continue;
    const roundings = scale ? roundingsOf(axis, numberOf(axis, best[name])) : [];
    const away = (value: Json): number =>
      value === null ? Infinity : distance([axis], model, withValue(model, axis, value));
    const nearer = axis.values.filter((value) => !scale || away(value) < away(best[name]));
    const listed = nearestFirst(axis, model, nearer);
    // The nearest to the example are the likeliest to do.
    const tried = listed.length > MOST_TRIED && scale ? listed.slice(-MOST_TRIED) : listed;
    const rows = [...tried.slice(0, 2 * MOST_TRIED), ...roundings].map((value) =>
      withValue(best, axis, value),
    );
    best = (await search.firstOf(rows)) ?? best;
    if (!scale || axis.isFinite) continue;
    const coarse = roundingsOf(axis, numberOf(axis, best[name]));
    best = (await search.firstOf(coarse.map((value) => withValue(best, axis, value)))) ?? best;
  }
  return best;
}

/** The values on both sides of a place with ever more digits, from a tenth of the unit on. */
function roundingsOf(axis: Axis, place: number): Json[] {
  if (Number.isNaN(place)) return [];
  const { unit, grain } = axis.scale!;
  const top = axis.type.kind === "date" ? 0 : Math.floor(Math.log10(unit / grain)) - 1;
  const values = new Set<Json>();
  for (let power = Math.max(top, 0); power > -4; power--) {
    const step = grain * 10 ** power;
    const near = rounded(place, step);
    values.add(valueAt(axis, near));
    if (near === place) break;
    values.add(valueAt(axis, rounded(near + Math.sign(place - near) * step, step)));
  }
  return [...values];
}

function nearestFirst(axis: Axis, row: Example, values: Json[]): Json[] {
  const place = numberOf(axis, row[axis.name] ?? axis.typical);
  if (!axis.scale || Number.isNaN(place)) return values;
  const away = new Map(values.map((value) => [value, Math.abs(numberOf(axis, value) - place)]));
  return [...away.keys()].sort((a, b) => away.get(a)! - away.get(b)!);
}

async function revert(search: Search, found: Example, row: Example): Promise<Example> {
  let best = found;
  for (const axis of search.axes) {
    if (isSame(best[axis.name], row[axis.name])) continue;
    const back = withValue(best, axis, row[axis.name]);
    if (await search.holds(back)) best = back;
  }
  return best;
}

/** The least change of `row` that it can find, to one input if that will do. None makes an input unknown. */
export async function smallChange(search: Search, row: Example): Promise<Example | undefined> {
  const { axes } = search;
  const found: (Example | undefined)[] = [];
  for (const axis of axes) found.push(await nearestAlong(search, row, axis, row));
  if (found.some(Boolean) || axes.length < 2) return smallestOf(axes, row, found);
  const pairs = axes.flatMap((first, at) => axes.slice(at + 1).map((second) => [first, second]));
  const groups = axes.length === 2 ? [axes, axes] : [axes, ...pairs.slice(0, MOST_PAIRS), axes];
  for (const group of groups) {
    const hit = await search.descend([row], 150 * group.length, { axes: group, mayLose: false });
    found.push(hit && (await shrink(search, hit, row)));
  }
  return smallestOf(axes, row, found);
}

export function smallestOf(
  axes: readonly Axis[],
  row: Example,
  found: readonly (Example | undefined)[],
): Example | undefined {
  const size = (each: Example): number => sizeOfChange(axes, row, each);
  return found.filter((each) => each !== undefined).sort((a, b) => size(a) - size(b))[0];
}

/** Undoes what it can of a change, and trades a step in one input for a longer one back in another. */
export async function shrink(search: Search, found: Example, row: Example): Promise<Example> {
  let best = await revert(search, found, row);
  const changed = (): Axis[] => search.axes.filter(({ name }) => !isSame(best[name], row[name]));
  for (const axis of changed()) {
    const known = best[axis.name] === null || !axis.scale || row[axis.name] === null;
    best =
      (known
        ? await nearestAlong(search, best, axis, row)
        : await bisect(search, best, axis, row)) ?? best;
  }
  const sliding = changed().filter(
    (axis) => axis.scale && !axis.isFinite && row[axis.name] !== null,
  );
  const size = (each: Example): number => sizeOfChange(search.axes, row, each);
  for (const axis of sliding.length > 1 ? sliding.slice(0, 4) : []) {
    const { unit, grain } = axis.scale!;
    for (let step = unit / 4, tries = 0; step >= grain / 2 && tries < 16; tries++) {
      const place = numberOf(axis, best[axis.name]);
      const onward = Math.sign(place - numberOf(axis, row[axis.name]));
      let next = withValue(best, axis, valueAt(axis, rounded(place + onward * step, grain)));
      const isMet = await search.holds(next);
      for (const other of isMet ? sliding : [])
        if (other !== axis) next = await bisect(search, next, other, row);
      if (isMet && size(next) < size(best) - 1e-9) best = await bisect(search, next, axis, row);
      else step /= 4;
    }
  }
  return revert(search, best, row);
}

/** `start` with the value of one input that meets the goal and is nearest to that in `row`. */
async function nearestAlong(
  search: Search,
  start: Example,
  axis: Axis,
  row: Example,
): Promise<Example | undefined> {
  const { name, scale, isFinite } = axis;
  const origin = numberOf(axis, row[name]);
  const at = (value: Json): Example => withValue(start, axis, value);
  const values = nearestFirst(axis, row, [
    ...axis.values,
    ...(isFinite ? [] : gridOf(axis, origin)),
  ]);
  if (!scale || isFinite || Number.isNaN(origin)) return search.firstOf(values.map(at));
  const found: Example[] = [];
  for (const direction of [-1, 1]) {
    const side = values.filter((value) => Math.sign(numberOf(axis, value) - origin) === direction);
    const hit = await search.firstOf(side.map(at));
    const miss = hit && at(side[side.indexOf(hit[name]) - 1] ?? row[name]);
    if (miss) found.push(await bisect(search, hit, axis, miss));
  }
  return smallestOf([axis], row, found);
}

/** Even steps over the usual values, and growing ones from `origin` to far beyond them. */
function gridOf(axis: Axis, origin: number): Json[] {
  if (!axis.scale) return [];
  const { usual, unit, grain } = axis.scale;
  const places = Array.from(
    { length: GRID },
    (_, at) => usual[0] + ((usual[1] - usual[0]) * at) / GRID,
  );
  const centre = Number.isNaN(origin) ? usual[0] : origin;
  for (let step = grain; step < unit * 1e6; step *= step < unit * 10 ? 1.3 : 3)
    places.push(centre - step, centre + step);
  return places.map((place) => valueAt(axis, rounded(place, grain)));
}

/** Moves one input of `hit` towards its value in `miss`, up to the last round value that meets the goal. */
async function bisect(search: Search, hit: Example, axis: Axis, miss: Example): Promise<Example> {
  const { name, type } = axis;
  const back = withValue(hit, axis, miss[name]);
  if (await search.holds(back)) return back;
  const at = (place: number): Example => withValue(hit, axis, valueAt(axis, place));
  const first = numberOf(axis, hit[name]);
  let [good, bad] = [first, numberOf(axis, miss[name])];
  async function narrow(grain: number): Promise<void> {
    for (;;) {
      const middle = rounded(good / 2 + bad / 2, grain);
      if (!((middle - good) * (bad - middle) > 0)) return;
      if (await search.holds(at(middle))) good = middle;
      else bad = middle;
    }
  }
  const { grain } = axis.scale!;
  await narrow(grain);
  // A solver's value may lie within the last step, with many digits.
  const onGrid = rounded(good + (Math.sign(good - bad) * grain) / 2.001, grain);
  if (onGrid !== good && (await search.holds(at(onGrid)))) good = onGrid;
  const round = good;
  if (type.kind === "double" || type.kind === "decimal") {
    // A boundary such as 4320.125 is itself the answer, if it belongs to the side that will do.
    await narrow(grain / 1000);
    const hair = (bad - good) / 1000;
    if (good !== round && (await search.holds(at(good + hair)))) good = round;
  }
  return good === first ? hit : at(good);
}
