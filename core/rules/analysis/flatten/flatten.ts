// A row ruleset as formulas: what a run on one row does, from `init` to `quitAll`.
import type { Formula } from "../../../formula";
import type { Block, Ruleset, Variable } from "../../language/checked";
import { blockNamed, CYCLE_BLOCKS } from "../../language/engines";
import { typeName } from "../../language/types";
import { formulasIn, isCompound, mapFormulas } from "./compounds";
import { asType, isSimple } from "./conversions";
import { Cycle } from "./cycle";
import { formulaOf, valueOf } from "./expressions";
import type { Flat, FlatInput, Flattened, FlattenOptions, FlatValue } from "./flat";
import { Tangled } from "./forward";
import { FALSE, NULL, TooLarge } from "./graph";
import { isInPeriod } from "./resources";
import { obstacleFinder, stepsFor } from "./steps";
import { choicesIn, isFormula, listed, type Value } from "./values";

/** The ruleset has no errors. */
export function flatten(ruleset: Ruleset, options: FlattenOptions = {}): Flattened {
  const inRounds = new Set<Block>();
  for (;;) {
    const cycle = new Cycle(ruleset, options, inRounds);
    try {
      const flat = written(cycle, followRun(cycle));
      if (flat) return { flat };
    } catch (error) {
      if (error instanceof Tangled) {
        inRounds.add(error.block);
        continue;
      }
      if (!(error instanceof TooLarge || error instanceof RangeError)) throw error;
      // `refuse` makes a node, for which there may be no room.
      const message = "From here on, the formulas would be too large.";
      cycle.obstacles.set(message, { line: cycle.graph.line, message });
    }
    return { obstacles: [...cycle.obstacles.values()].sort((a, b) => a.line - b.line) };
  }
}

/** As a `Flat`, but with nodes for its formulas. */
type Draft = Pick<Flat, "inputs" | "ends" | "fired" | "fails"> & { values: Map<string, FlatValue> };

function followRun(cycle: Cycle): Draft {
  const { ruleset, options, graph } = cycle;
  const { variables, rules } = ruleset;
  const firings: Cycle["fired"][] = [];
  const begin = (): unknown => firings.push(cycle.begin());

  begin();
  initialise(cycle, variables);
  runBlocks(cycle, ["init"]);

  cycle.startRow();
  begin();
  const inputs = startCycle(cycle);
  runBlocks(cycle, CYCLE_BLOCKS);
  const values = new Map<string, FlatValue>();
  for (const { name, index, type } of variables) {
    if (isSimple(type.kind) || outputsOf(cycle).includes(name))
      values.set(name, outcomeOf(cycle, asType(cycle, cycle.variables[index].held, type), []));
  }
  const ends = (options.ends ?? []).map((end) => {
    const { result, fails } = cycle.suppose(() => formulaOf(cycle, end));
    return { value: result, fails };
  });

  cycle.startRow(false);
  begin();
  runBlocks(cycle, ["quitAll"]);
  const fired = rules.map(({ index }) => graph.or(...firings.map((cells) => cells[index].held)));
  return { inputs, values, ends, fired, fails: graph.chain("or", cycle.failures) };
}

function outputsOf({ options, ruleset }: Cycle): readonly string[] {
  return options.outputs ?? ruleset.outputs.map((output) => ruleset.variables[output].name);
}

function initialise(cycle: Cycle, variables: readonly Variable[]): void {
  for (const variable of variables) {
    const value = variable.initial ? valueOf(cycle, variable.initial) : NULL;
    cycle.write(cycle.variables[variable.index], cycle.admitted(value, variable));
  }
}

/** Resets the variables that are not static, and sets the inputs. */
function startCycle(cycle: Cycle): FlatInput[] {
  const { ruleset, graph } = cycle;
  const { variables } = ruleset;
  for (const variable of variables) {
    const { index, name } = variable;
    if (variable.static && !ruleset.inputs.includes(index)) continue;
    cycle.at(variable);
    const message = `"${name}" is read while it still has its value from the row before.`;
    cycle.variables[index] = cycle.cell(graph.opaque("number", { line: graph.line, message }));
  }
  initialise(
    cycle,
    variables.filter((variable) => !variable.static),
  );
  return [...new Set(ruleset.inputs)].flatMap((index) => {
    const variable = variables[index];
    const { name, type, domain } = variable;
    cycle.at(variable);
    if (!isSimple(type.kind)) {
      const message = `The input "${name}" is of the type ${typeName(type)}, which no cell holds.`;
      cycle.write(cycle.variables[index], cycle.refuse(message));
      return [];
    }
    const input: FlatInput = { name, type: type.kind, ...(domain && { domain }) };
    cycle.write(cycle.variables[index], cycle.admitted(graph.input(input), variable));
    return input;
  });
}

/** Runs those of some blocks that there are. `catch` takes over at their first error. */
function runBlocks(cycle: Cycle, names: readonly string[]): void {
  const { ruleset, graph } = cycle;
  const blocks = names.flatMap((name) => blockNamed(ruleset, name) ?? []);
  if (blocks.length === 0) return;
  if (names[0] !== "quitAll") judgePeriods(cycle);
  const run = (): void => blocks.forEach((block) => cycle.call(block, []));
  const handler = blockNamed(ruleset, "catch");
  if (!handler) return run();
  const { fails } = cycle.attempt(run);
  cycle.at(handler.nameSpan);
  const message = "The message of an error has no formula.";
  const reason = graph.opaque("text", { line: graph.line, message });
  cycle.where(fails, () => cycle.call(handler, [reason]));
}

function judgePeriods(cycle: Cycle): void {
  cycle.resting.clear();
  for (const rule of cycle.ruleset.rules) {
    cycle.graph.line = rule.line;
    const within = rule.periods.map((period) => isInPeriod(cycle, cycle.variables[period].held));
    if (within.length > 0 && within.every((each) => each === FALSE)) cycle.resting.add(rule);
  }
}

/** A value as it stands now. `within` holds the lists and objects that it is a part of. */
function outcomeOf(cycle: Cycle, value: Value, within: readonly Value[]): FlatValue {
  const { graph } = cycle;
  if (isFormula(value)) return value;
  cycle.spend();
  const inner = (part: Value): FlatValue => outcomeOf(cycle, part, [...within, value]);
  if (value.kind === "pick" || (value.kind === "list" && !within.includes(value))) {
    const parts = value.kind === "pick" ? choicesIn(graph, value) : listed(value.items.held);
    const guarded = parts.map((part) => ({ when: part.when, value: inner(part.value) }));
    return value.kind === "pick" ? { choices: guarded } : { items: guarded };
  }
  if (value.kind === "struct" && !value.type.isBox && !within.includes(value)) {
    const fields = value.type.fields.map(({ name }, at) => [name, inner(value.fields[at].held)]);
    return { fields: Object.fromEntries(fields) as Record<string, FlatValue> };
  }
  const message = "An output holds a value that has no formula.";
  return graph.opaque("number", { line: graph.line, message });
}

/** Nothing if there is an obstacle. */
function written(cycle: Cycle, { inputs, values, ends, fired, fails }: Draft): Flat | undefined {
  if (cycle.obstacles.size > 0) return undefined;
  const wanted = [fails, ...fired, ...ends.flatMap((end) => [end.value, end.fails])];
  const roots = (): Formula[] => [...wanted, ...[...values.values()].flatMap(formulasIn)];

  const obstacleIn = obstacleFinder(roots());
  const outputs = outputsOf(cycle).flatMap((name) => formulasIn(values.get(name) ?? NULL));
  for (const obstacle of [...wanted, ...outputs].map(obstacleIn))
    if (obstacle) cycle.refuse(obstacle.message, obstacle.line);
  if (cycle.obstacles.size > 0) return undefined;
  for (const [name, value] of values) if (formulasIn(value).some(obstacleIn)) values.delete(name);

  const { steps, formulaOf } = stepsFor(roots(), inputs);
  const finals = [...values].map(([name, value]) => [name, mapFormulas(value, formulaOf)] as const);
  return {
    inputs,
    steps,
    values: Object.fromEntries(finals.filter(([, value]) => !isCompound(value))) as Flat["values"],
    compounds: Object.fromEntries(
      finals.filter(([, value]) => isCompound(value)),
    ) as Flat["compounds"],
    ends: ends.map((end) => ({ value: formulaOf(end.value), fails: formulaOf(end.fails) })),
    fired: fired.map(formulaOf),
    fails: formulaOf(fails),
  };
}
