import { ReckonError } from "../base";
import { cornersOf, type Network, toCircuit, USUAL_REFRACTORY } from "../spiking";

/** A Python script that runs a network of free neurons in Brian 2 and prints its spikes as CSV. */
export function brianScript(network: Network, until: number): string {
  const windowed = [...network.neurons].find(([, neuron]) => neuron.window);
  if (windowed || network.neurons.size === 0) {
    throw new ReckonError(
      windowed ? `Neuron "${windowed[0]}" is windowed.` : "The network has no neurons.",
      { hint: "Only a network of free neurons exports to Brian 2." },
    );
  }
  const { names, inputCount, neurons, responses, links } = toCircuit(network);
  const data = {
    names: names.slice(inputCount),
    thresholds: neurons.map(({ threshold }) => threshold),
    refractory: neurons.map(({ refractory = USUAL_REFRACTORY }) => refractory),
    inputs: [...network.inputs.values()],
    responses: responses.map(cornersOf),
    synapses: links.map(({ from, to, weight, delay, response }) => [
      from,
      to - inputCount,
      weight,
      delay,
      response,
    ]),
  };
  // A JSON string is also a Python string, so names stay data.
  return `"""A spiking network exported from Reckon. One unit of its time is a millisecond here."""
import argparse
import collections
import csv
import json
import sys

import brian2 as b2
import numpy as np

# A synapse is [source, target neuron, weight, delay, response]. Sources are inputs, then neurons.
NETWORK = json.loads(${JSON.stringify(JSON.stringify(data))})

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--until", type=float, default=${until})
parser.add_argument("--step", type=float, default=0.001, help="the time step")
parser.add_argument("--target", default="auto", help="Brian's code generator: numpy or cython")
${RUN}`;
}

const RUN = `options = parser.parse_args()
step = options.step
b2.prefs.codegen.target = options.target
b2.defaultclock.dt = step * b2.ms

neurons = b2.NeuronGroup(
    len(NETWORK["names"]),
    """dv/dt = gradient / ms : 1
    gradient : 1
    theta : 1 (constant)
    rest : second (constant)
    free_at : second""",
    threshold="v >= theta - 1e-9 and t > free_at - dt / 2",
    reset="free_at = t + rest",
    method="euler",
)
neurons.theta = NETWORK["thresholds"]
neurons.rest = NETWORK["refractory"] * b2.ms
monitor = b2.SpikeMonitor(neurons)
network = b2.Network(neurons, monitor)
network.schedule = ["start", "thresholds", "synapses", "groups", "resets", "end"]


def bends(times, values):
    """Each corner's step and change of gradient, on the grid, so that the response ends at 0."""
    steps = []
    for time in times:
        steps.append(max(round(time / step), steps[-1] + 1 if steps else 0))
    gradients = np.diff(values) / (np.diff(steps) * step)
    return list(zip(steps, np.diff([0, *gradients, 0])))


responses = [bends(**response) for response in NETWORK["responses"]]


def connect(group, synapses):
    """Makes one Brian synapse for each corner of each response."""
    rows = [
        (source, target, weight * change, round(delay / step) + steps)
        for source, target, weight, delay, response in synapses
        for steps, change in responses[response]
    ]
    if rows:
        sources, targets, changes, delays = map(np.array, zip(*rows))
        corners = b2.Synapses(group, neurons, "change : 1", on_pre="gradient_post += change")
        corners.connect(i=sources, j=targets)
        corners.change = changes
        corners.delay = delays * step * b2.ms
        network.add(corners)


# A Brian source fires at most once in a step, so further spikes come from copies of the input.
count = len(NETWORK["inputs"])
indices, steps, copies = [], [], 1
for index, times in enumerate(NETWORK["inputs"]):
    for at, repeats in collections.Counter(round(time / step) for time in times).items():
        copies = max(copies, repeats)
        indices += [index + copy * count for copy in range(repeats)]
        steps += [at] * repeats
if indices:
    inputs = b2.SpikeGeneratorGroup(count * copies, indices, np.array(steps) * step * b2.ms)
    network.add(inputs)
    fed = [synapse for synapse in NETWORK["synapses"] if synapse[0] < count]
    connect(inputs, [(s[0] + copy * count, *s[1:]) for s in fed for copy in range(copies)])
connect(neurons, [(s[0] - count, *s[1:]) for s in NETWORK["synapses"] if s[0] >= count])

network.run((options.until + step / 2) * b2.ms, namespace={})

writer = csv.writer(sys.stdout, lineterminator="\\n")
writer.writerow(["neuron", "time"])
for index, time in zip(monitor.i[:], monitor.t[:] / b2.ms):
    writer.writerow([NETWORK["names"][index], round(float(time), 9)])
`;
