import { ReckonError } from "../base";
import type { Block, Ruleset, Variable } from "../rules";
import { compileRuleset, CYCLE_BLOCKS, Instance, loadRuleset, shapeOfBlock } from "../rules";

interface ResponseRequest {
  text: string;
  block: string;
  output: string;
  /** One fuzzy input for a curve, or two for a surface. */
  axes: string[];
  /** Values of the other inputs. */
  held: [name: string, value: number | boolean | string | null][];
}

interface ResponseAxis {
  name: string;
  low: number;
  high: number;
}

export interface FuzzyResponse {
  output: ResponseAxis;
  axes: ResponseAxis[];
  /** Evenly spaced points on each axis, its ends included. */
  points: number;
  /** The first axis changes fastest. NaN where no rule concludes the output. */
  values: Float64Array;
}

const CURVE_POINTS = 401;
const SURFACE_POINTS = 81;
const MOST_STEPS = 100_000;

/** The ruleset with the block as its whole cycle, and with nothing to overwrite the block's inputs. */
function isolate(ruleset: Ruleset, chosen: Block, given: ReadonlySet<number>): Ruleset {
  const rules = ruleset.rules.map((rule) => {
    const overwrites = rule.body.kind === "assertion" && rule.writes.some((it) => given.has(it));
    return rule.block === chosen.index && overwrites ? { ...rule, enabled: false } : rule;
  });
  const blocks = ruleset.blocks.map((block) => ({
    ...block,
    name:
      block === chosen
        ? "process"
        : CYCLE_BLOCKS.includes(block.name)
          ? `${block.name} `
          : block.name,
    rules: block.rules.map(({ index }) => rules[index]),
  }));
  const variables = ruleset.variables.map((variable) =>
    ["model", "table"].includes(variable.type.kind)
      ? { ...variable, initial: undefined }
      : variable,
  );
  return { ...ruleset, rules, blocks, variables };
}

/** What a Fuzzy block makes of every value of one or two inputs, by running it at each. */
export function fuzzyResponse(request: ResponseRequest): FuzzyResponse {
  const ruleset = loadRuleset(request.text);
  const block = ruleset.blocks.find(
    ({ name, engine }) => name === request.block && engine === "Fuzzy",
  );
  if (!block) throw new ReckonError(`There is no Fuzzy block "${request.block}".`);
  const shape = shapeOfBlock(ruleset, block);
  const find = (name: string, among: number[]): Variable & ResponseAxis => {
    const variable = among.map((index) => ruleset.variables[index]).find((it) => it.name === name);
    if (!variable?.fuzzy)
      throw new ReckonError(`The block has no such fuzzy variable as "${name}".`);
    return { ...variable, low: variable.fuzzy.low, high: variable.fuzzy.high };
  };
  const output = find(request.output, shape.outputs);
  const axes = request.axes.map((name) => find(name, shape.inputs));

  const names = new Set([...request.axes, ...request.held.map(([name]) => name)]);
  const given = new Set(shape.inputs.filter((index) => names.has(ruleset.variables[index].name)));
  const functions = new Map(ruleset.functions.map(({ name }) => [name, () => null]));
  const host = { functions, print: () => {}, maxSteps: MOST_STEPS + block.rules.length };
  const instance = new Instance(compileRuleset(isolate(ruleset, block, given)), host);
  instance.initialise(instance.runtime.clock);
  const held = [
    ...instance.readInputs(Object.fromEntries(request.held)),
    [output.index, null] as const,
  ];

  const points = axes.length === 1 ? CURVE_POINTS : SURFACE_POINTS;
  const values = new Float64Array(axes.length === 1 ? points : points * points).map((_, cell) => {
    const steps = [cell % points, Math.floor(cell / points)];
    const swept = axes.map(
      ({ index, low, high }, axis) =>
        [index, low + ((high - low) * steps[axis]) / (points - 1)] as const,
    );
    instance.cycle([...held, ...swept]);
    return (instance.runtime.variables[output.index] as number | null) ?? NaN;
  });
  const describe = ({ name, low, high }: ResponseAxis): ResponseAxis => ({ name, low, high });
  return { output: describe(output), axes: axes.map(describe), points, values };
}
