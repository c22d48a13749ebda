import type { Command } from "commander";
import { countOf, placed, showNumber } from "../../../core/base";
import { checkWritable } from "../../../core/data";
import { brianScript } from "../../../core/export";
import { parseNetwork, USUAL_MOST_EVENTS } from "../../../core/spiking";
import { simulateSpikes, type SpikeResult, spikeTable } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { readText } from "../../files/readText";
import { writeTable } from "../../files/writeTable";
import { writeWhole } from "../../files/writeWhole";
import { numberFrom, wholeNumberFrom } from "../arguments";
import { examples, formatTable, type OutputOptions, printResult } from "../output";

interface Flags extends OutputOptions {
  until: number;
  maxEvents: number;
  out?: string;
  brian?: string;
}

export function define(command: Command): void {
  command
    .description("simulate a spiking network exactly, and list its neurons' spikes in time order")
    .argument("<network>", "a JSON file of responses, inputs, neurons and synapses")
    .requiredOption("--until <time>", "simulate from 0 up to this time", numberFrom(0))
    .option(
      "--max-events <count>",
      "stop a runaway network here",
      wholeNumberFrom(1),
      USUAL_MOST_EVENTS,
    )
    .option("--out <data>", "write the spikes as a table, such as spikes.csv")
    .option("--brian <file>", "write the network as a Brian 2 script")
    .addHelpText("after", examples("reckon spike network.json --until 20 --out spikes.csv"))
    .action((path: string, flags: Flags) => {
      if (flags.out === "-" && flags.json) command.error("Give --out - or --json, not both.");
      return run(path, flags);
    });
}

async function run(path: string, flags: Flags): Promise<void> {
  const { until, out, brian } = flags;
  if (out !== undefined && out !== "-") {
    checkWritable(out);
    await checkOutput(out, [path]);
  }
  if (brian !== undefined) await checkOutput(brian, [path]);
  const network = parseNetwork(await readText(path), path);
  let result: SpikeResult;
  try {
    if (brian !== undefined) await writeWhole(brian, brianScript(network, until));
    result = simulateSpikes(network, until, flags.maxEvents);
  } catch (error) {
    throw placed(error, { file: path });
  }
  if (out !== undefined) await writeTable(out, spikeTable(result.spikes));
  if (out !== "-") printResult(result, flags, () => describe(result, flags));
}

function describe({ spikes }: SpikeResult, { until, out }: Flags): string {
  if (out !== undefined) return `Wrote ${countOf(spikes.length, "spike")} to ${out}.`;
  if (spikes.length === 0) return `No neuron fired up to time ${until}.`;
  // As text, since a table would round a late spike's time to a whole number.
  const rows = spikes.map(({ neuron, time }) => [neuron, showNumber(time)]);
  return formatTable(["neuron", "time"], rows);
}
