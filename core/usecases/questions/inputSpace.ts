// The rows among which a question looks: what all its versions accept, and what real rows are like.
import { Random, ReckonError, spacedName } from "../../base";
import { DAY } from "../../data";
import type { Domain, Example, RowSource, Variable } from "../../rules";
import { machineClock, openRows, readClock } from "../../rules";
import type { RunRequest } from "../runRules";
import { anyValue, type Axis, axisOf } from "./search/axes";
import { constantsOf } from "./search/constants";
import type { Version } from "./version";

const MOST_ROWS = 20_000;
const DRAWN_ROWS = 128;

/** Some rows of the data, evenly spread, but for those with a value that an input refuses. */
export function sampleRows(versions: readonly Version[], source: RowSource): Example[] {
  const rows = openRows(source);
  const readers = versions.flatMap((version) =>
    version.inputs
      .filter(({ name }) => rows.names.includes(name))
      .map((input) => ({ version, input, cellOf: rows.cells(input.name, input.type) })),
  );
  if (readers.length === 0 && rows.count > 0 && versions.some(({ inputs }) => inputs.length > 0))
    throw new ReckonError("No column is named like an input.", { file: rows.file });
  const sample: Example[] = [];
  for (let row = 0; row < rows.count; row += Math.ceil(rows.count / MOST_ROWS)) {
    try {
      const values = readers.map(({ version, input, cellOf }) => [
        input.name,
        version.read(input, cellOf(row)),
      ]);
      sample.push(Object.fromEntries(values) as Example);
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
    }
  }
  return sample;
}

/** Varied rows, always the same, with some unknown values. */
export function drawRows(axes: readonly Axis[]): Example[] {
  const random = new Random(1);
  return Array.from({ length: DRAWN_ROWS }, () =>
    Object.fromEntries(
      axes.map((axis) => [axis.name, random.next() < 0.05 ? null : anyValue(axis, random)]),
    ),
  );
}

export function axesOf(
  versions: readonly Version[],
  request: RunRequest,
  rows: Example[],
  set: Example = {},
): Axis[] {
  const { own, all } = constantsOf(
    versions.map(({ ruleset }) => ruleset),
    request.tables?.values() ?? [],
    (request.facts ?? []).map(([, facts]) => facts),
  );
  const models = [...(request.models?.values() ?? [])].map(({ model }) => model);
  // The name of a model or a table is written as a text, but is no value of any input.
  for (const name of [...(request.models?.keys() ?? []), ...(request.tables?.keys() ?? [])])
    all.delete(name);
  const today = Math.floor(readClock(request.now ?? machineClock()).wall / DAY) * DAY;
  const shared = new Map<string, Variable>();
  for (const input of versions.flatMap(({ inputs }) => inputs)) {
    const other = shared.get(input.name);
    shared.set(input.name, other ? narrower(other, input) : input);
  }
  return [...shared].map(([name, input]) => {
    // Where the versions accept no value in common, only unknown is left.
    if (input.domain && isEmpty(input.domain))
      return { name, type: input.type, values: [], isFinite: true, typical: null };
    const isFor = (column: string): boolean =>
      column === name || spacedName(column, [name]) === name;
    const medians = models.flatMap(({ sourceMedians = [] }) =>
      sourceMedians.filter(([column]) => isFor(column)),
    );
    return axisOf(input, {
      own: [...(own.get(name) ?? []), ...medians.map(([, median]) => median)],
      others: [...all],
      given: Object.hasOwn(set, name) ? set[name] : null,
      cells: rows.map((row) => row[name] ?? null).filter((cell) => cell !== null),
      modelInputs: models.flatMap(({ inputs }) => inputs.filter((each) => isFor(each.name))),
      today,
    });
  });
}

const isEmpty = (domain: Domain): boolean =>
  domain.kind === "continuous" ? domain.low > domain.high : domain.values.length === 0;

/** Each type's values can be read as most of those after it. */
const NARROWEST_FIRST = ["boolean", "date", "integer", "decimal", "double", "string"];

function narrower(a: Variable, b: Variable): Variable {
  if (a.type.kind === b.type.kind) return { ...b, domain: inBoth(a.domain, b.domain) };
  const rank = ({ type }: Variable): number => NARROWEST_FIRST.indexOf(type.kind) + 1 || Infinity;
  return rank(a) < rank(b) ? a : b;
}

function inBoth(a: Domain | undefined, b: Domain | undefined): Domain | undefined {
  if (!a || !b) return a ?? b;
  if (a.kind !== "continuous") {
    const accepts = (value: string | number): boolean =>
      b.kind === "continuous"
        ? +value >= b.low && +value <= b.high
        : b.values.includes(value as never);
    return { ...a, values: (a.values as (string | number)[]).filter(accepts) } as Domain;
  }
  if (b.kind !== "continuous") return inBoth(b, a);
  return { kind: a.kind, low: Math.max(a.low, b.low), high: Math.min(a.high, b.high) };
}
