// What a project stores for a spiking item.
import * as z from "zod";
import { ReckonError } from "../base";
import { patternSetSchema } from "./memory/patternSchema";

export const USUAL_UNTIL = 30;

const networkBody = z.object({
  version: z.literal(1),
  type: z.literal("network"),
  /** The network file as it was typed, so that a draft with a fault is kept too. */
  text: z.string(),
  until: z.number().positive(),
  /** The nodes that were placed by hand. */
  places: z.array(z.tuple([z.string(), z.number(), z.number()])),
});

const memoryBody = z.object({
  version: z.literal(1),
  type: z.literal("memory"),
  stored: patternSetSchema,
});

export type NetworkBody = z.output<typeof networkBody>;
export type MemoryBody = z.output<typeof memoryBody>;
export type SpikingBody = NetworkBody | MemoryBody;

export function newNetworkBody(text: string, until = USUAL_UNTIL): NetworkBody {
  return { version: 1, type: "network", text, until, places: [] };
}

export function parseSpikingBody(stored: unknown): SpikingBody {
  const { data } = z.union([networkBody, memoryBody]).safeParse(stored);
  if (data) return data;
  throw new ReckonError("This spiking network is damaged, or was made by a newer Reckon.", {
    hint: "Update Reckon, or open a backup of the project.",
  });
}
