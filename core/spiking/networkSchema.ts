// The network file. The window reads and writes it too.
import * as z from "zod";
import { jsonFault, placed, ReckonError, suggestName } from "../base";
import { describeFunction, endTime, type PiecewiseLinear } from "./piecewiseLinear";

// A response is drawn and edited by its corners.
export { cornersOf, throughCorners } from "./piecewiseLinear";

/** Keeps every product of a weight, a gradient and a time finite. */
const LARGEST = 1e15;

const number = z
  .number("must be a number")
  .refine((value) => Math.abs(value) <= LARGEST, "must be between -1e15 and 1e15");
const time = number.refine((value) => value >= 0, "cannot be negative");
const times = z.array(time, "must be a list of times");
const name = z.string("must be a name in quotes");
const members = z.custom<object>(
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
  "must be an object with an entry for each name",
);
const object = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> =>
  z.strictObject(shape, `must be an object with the keys ${Object.keys(shape).join(", ")}`);

const responseSchema = object({
  times: times.min(1, "needs at least one time"),
  gradients: z.array(number, "must be a list of numbers"),
});
const neuronSchema = object({
  threshold: number,
  refractory: time.optional(),
  window: object({ start: time, length: time, period: time.optional() }).optional(),
});
const synapseSchema = object({
  from: name,
  to: name,
  weight: number.default(1),
  delay: time.default(0),
  response: name,
});
const fileSchema = object({
  version: z.literal(1, "is not 1, so the file needs a newer Reckon").optional(),
  responses: members.default({}),
  inputs: members.default({}),
  neurons: members,
  synapses: z.array(z.unknown(), "must be a list").default([]),
});

export const USUAL_REFRACTORY = 1;

/** Free, unless it has a window. */
export interface Neuron {
  threshold: number;
  /** How long a free neuron rests after it fires. 1 by default. */
  refractory?: number;
  /** It fires once in each window. Without a period, the window opens once. */
  window?: { start: number; length: number; period?: number };
}

/** After `delay`, a spike of `from` adds `weight` × `response` to the potential of `to`. */
export interface Synapse {
  from: string;
  to: string;
  weight: number;
  delay: number;
  response: string;
}

/** A spiking network. Its parts refer to each other by name. */
export interface Network {
  /** What one spike adds to a potential over time. */
  responses: Map<string, PiecewiseLinear>;
  /** The times at which each input fires. */
  inputs: Map<string, number[]>;
  neurons: Map<string, Neuron>;
  synapses: Synapse[];
}

/** Reads and checks a spiking network's JSON. `file` is for error messages. */
export function parseNetwork(text: string, file?: string): Network {
  try {
    const parts = read(fileSchema, parseJson(text), "The network");
    const network: Network = {
      responses: readEach(parts.responses, "Response", readResponse),
      inputs: readEach(parts.inputs, "Input", readInput),
      neurons: readEach(parts.neurons, "Neuron", readNeuron),
      synapses: [],
    };
    const shared = [...network.inputs.keys()].find((input) => network.neurons.has(input));
    if (shared !== undefined) {
      throw new ReckonError(`"${shared}" is both an input and a neuron.`, { hint: "Rename one." });
    }
    network.synapses = parts.synapses.map((synapse, at) => readSynapse(synapse, at, network));
    return network;
  } catch (error) {
    throw placed(error, { file });
  }
}

/** One line for each response, input, neuron and synapse. */
export function printNetwork({ responses, inputs, neurons, synapses }: Network): string {
  const lines = (items: string[]): string =>
    items.length > 0 ? `\n    ${items.join(",\n    ")}\n  ` : "";
  const inline = (value: unknown): string =>
    JSON.stringify(value, null, 1)
      .replace(/(?<=\[)\n *|\n *(?=\])/g, "")
      .replace(/\n */g, " ");
  const named = (entries: Map<string, unknown>): string =>
    lines([...entries].map(([key, value]) => `${JSON.stringify(key)}: ${inline(value)}`));
  return `{
  "responses": {${named(responses)}},
  "inputs": {${named(inputs)}},
  "neurons": {${named(neurons)}},
  "synapses": [${lines(synapses.map(inline))}]
}
`;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { cause, line } = jsonFault(error, text);
    throw new ReckonError(`The network is not valid JSON: ${cause}.`, { line });
  }
}

function read<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  what: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { issues } = result.error;
  // A misspelt key is also a missing one, and its spelling is the better clue.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code === "unrecognized_keys") {
    throw new ReckonError(`${what} has the unknown key "${issue.keys[0]}".`, {
      hint: `It ${issue.message}.`,
    });
  }
  const keys = issue.path.map((key) => (typeof key === "number" ? `item ${key + 1}` : String(key)));
  throw new ReckonError(
    `${what}${keys.length > 0 ? ":" : ""} ${[...keys, issue.message].join(" ")}.`,
  );
}

function readEach<Value>(
  entries: object,
  kind: string,
  readOne: (value: unknown, what: string) => Value,
): Map<string, Value> {
  return new Map(
    Object.entries(entries).map(([key, value]) => [key, readOne(value, `${kind} "${key}"`)]),
  );
}

function checkOrder(list: number[], what: string, mayRepeat: boolean): void {
  const at = list.findIndex(
    (next, at) => next < list[at - 1] || (!mayRepeat && next === list[at - 1]),
  );
  if (at < 0) return;
  throw new ReckonError(
    `${what} has times out of order: ${list[at]} comes after ${list[at - 1]}.`,
    {
      hint: "List them in increasing order.",
    },
  );
}

function readResponse(value: unknown, what: string): PiecewiseLinear {
  const response = read(responseSchema, value, what);
  if (response.times.length !== response.gradients.length) {
    throw new ReckonError(`${what} needs one gradient for each of its times.`, {
      hint: `It has ${response.gradients.length} for ${response.times.length}.`,
    });
  }
  checkOrder(response.times, what, false);
  if (endTime(response) < Infinity) return response;
  throw new ReckonError(`${what} never returns to 0 (${describeFunction(response, 8)}).`, {
    hint: "End it with a gradient that leads back to 0.",
  });
}

function readInput(value: unknown, what: string): number[] {
  const spikes = read(times, value, what);
  checkOrder(spikes, what, true);
  return spikes;
}

function readNeuron(value: unknown, what: string): Neuron {
  const neuron = read(neuronSchema, value, what);
  if (!neuron.window) return neuron;
  if (neuron.refractory !== undefined) {
    throw new ReckonError(`${what} has both a window and a refractory time.`, {
      hint: "A windowed neuron fires once in each window, so remove one of them.",
    });
  }
  const { length, period = Infinity } = neuron.window;
  if (period >= length && period > 0) return neuron;
  throw new ReckonError(`${what} has windows that overlap.`, {
    hint: "Make the period above 0, and at least the length.",
  });
}

function readSynapse(value: unknown, at: number, { responses, inputs, neurons }: Network): Synapse {
  const what = `Synapse ${at + 1}`;
  const synapse = read(synapseSchema, value, what);
  const { from, to, response } = synapse;
  const unknown = (role: string, missing: string, known: Iterable<string>): ReckonError =>
    new ReckonError(`${what} ${role} "${missing}".`, { hint: suggestName(missing, [...known]) });
  if (!inputs.has(from) && !neurons.has(from)) {
    throw unknown("comes from the unknown neuron or input", from, [
      ...inputs.keys(),
      ...neurons.keys(),
    ]);
  }
  if (inputs.has(to)) {
    throw new ReckonError(`${what} leads to the input "${to}".`, {
      hint: "Only a neuron can receive spikes.",
    });
  }
  if (!neurons.has(to)) throw unknown("leads to the unknown neuron", to, neurons.keys());
  if (!responses.has(response))
    throw unknown("uses the unknown response", response, responses.keys());
  return synapse;
}
