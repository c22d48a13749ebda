import { brianScript } from "../../../core/export";
import { parseNetwork } from "../../../core/spiking";
import {
  patternRecaller,
  recordSpikes,
  rowAsSpikes,
  simulateSpikes,
  spikeTable,
} from "../../../core/usecases";
import { startOf } from "../../files/startOf";
import { writeTable } from "../../files/writeTable";
import type { spikingCalls } from "../../ipc/calls/spiking";
import { loadRun } from "../../store/models";
import type { Handlers } from "../context";
import { openData, openModel } from "./networks/openModels";

const SNIFFED_BYTES = 1 << 20;

export const spikingHandlers: Handlers<typeof spikingCalls> = {
  "spiking.record": ({ text, until, watch }) => recordSpikes(parseNetwork(text), until, watch),
  "spiking.writeSpikes": ({ text, until, path }) =>
    writeTable(path, spikeTable(simulateSpikes(parseNetwork(text), until).spikes)),
  "spiking.brianScript": ({ text, until }) => brianScript(parseNetwork(text), until),
  "spiking.isNetworkFile": ({ path }) => isNetworkFile(path).catch(() => false),
  "spiking.trainingTable": async ({ model }, { store }) => (await loadRun(store, model))?.data.item,
  async "spiking.runRow"({ model, table, row, watch }, context) {
    const [stored, data] = await Promise.all([openModel(context, model), openData(context, table)]);
    return { ...rowAsSpikes(stored.model, data, row, watch), rowCount: data.rowCount };
  },
  async "spiking.writeRowSpikes"({ model, table, row, path }, context) {
    const [stored, data] = await Promise.all([openModel(context, model), openData(context, table)]);
    const { names, events } = rowAsSpikes(stored.model, data, row).recording;
    await writeTable(
      path,
      spikeTable(events.map(({ node, time }) => ({ neuron: names[node], time }))),
    );
  },
  async "spiking.recall"({ stored, ...request }, { remember }) {
    const recall = await remember("memory", JSON.stringify(stored), () => patternRecaller(stored));
    return recall(request);
  },
};

/** Looks only at the start, as a JSON file may be a huge table. */
async function isNetworkFile(path: string): Promise<boolean> {
  const start = (await startOf(path, SNIFFED_BYTES)).toString();
  return /^\s*\{/.test(start) && /"neurons"\s*:\s*\{|"gradients"\s*:\s*\[/.test(start);
}
