import { ReckonError } from "../../../../core/base";
import { type Network, USUAL_REFRACTORY } from "../../../../core/spiking";
import type { Draft } from "./useDraft";

function unusedName(stem: string, isTaken: (name: string) => boolean): string {
  let count = 1;
  while (isTaken(`${stem} ${count}`)) count++;
  return `${stem} ${count}`;
}

const hasNode = ({ inputs, neurons }: Network, name: string): boolean =>
  inputs.has(name) || neurons.has(name);

export function addNode(draft: Draft, kind: "input" | "neuron"): void {
  draft.edit(kind === "input" ? "Add an input" : "Add a neuron", (network) => {
    const name = unusedName(kind, (taken) => hasNode(network, taken));
    if (kind === "input") network.inputs.set(name, [1]);
    else network.neurons.set(name, { threshold: 1, refractory: USUAL_REFRACTORY });
    draft.selection = name;
  });
}

/** Returns the new response's name. */
export function addResponse({ responses }: Network): string {
  const name = unusedName("response", (taken) => responses.has(taken));
  responses.set(name, { times: [0, 1], gradients: [2, -1] });
  return name;
}

export function connect(draft: Draft, from: string, to: string): void {
  draft.edit(`Connect ${from} to ${to}`, (network) => {
    const response = [...network.responses.keys()].at(0) ?? addResponse(network);
    draft.selection = network.synapses.push({ from, to, weight: 1, delay: 1, response }) - 1;
  });
}

/** Removes a node with its synapses, or the synapse at an index. */
export function removePart(draft: Draft, selection: string | number): void {
  draft.edit(
    `Delete ${typeof selection === "string" ? selection : "a synapse"}`,
    (network, places) => {
      network.synapses = network.synapses.filter(
        ({ from, to }, at) => ![from, to, at].includes(selection),
      );
      if (typeof selection === "number") return;
      for (const named of [network.inputs, network.neurons, places]) named.delete(selection);
    },
  );
  draft.selection = undefined;
}

export function renameNode(draft: Draft, old: string, name: string): void {
  const renamed = (each: string): string => (each === old ? name : each);
  const rekey = <Value>(named: Map<string, Value>): void => {
    const entries = [...named];
    named.clear();
    for (const [key, value] of entries) named.set(renamed(key), value);
  };
  draft.edit(`Rename ${old}`, (network, places) => {
    if (name === "" || (name !== old && hasNode(network, name))) {
      throw new ReckonError("Each input and neuron needs a name of its own.");
    }
    rekey(network.inputs);
    rekey(network.neurons);
    rekey(places);
    network.synapses = network.synapses.map((synapse) => ({
      ...synapse,
      from: renamed(synapse.from),
      to: renamed(synapse.to),
    }));
    draft.selection = name;
  });
}
