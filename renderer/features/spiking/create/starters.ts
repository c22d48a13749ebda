import { newNetworkBody, parsePatterns, type SpikingBody } from "../../../../core/spiking";
import direction from "../../../../resources/example/direction.json?raw";
import coincidence from "../../../../resources/starters/spiking/coincidence.json?raw";
import letters from "../../../../resources/starters/spiking/letters.txt?raw";
import ring from "../../../../resources/starters/spiking/ring.json?raw";

export const STARTERS: { title: string; use: string; body: SpikingBody }[] = [
  {
    title: "Coincidence detector",
    use: "One neuron that fires only when two inputs arrive close together",
    body: newNetworkBody(coincidence),
  },
  {
    title: "Sound direction",
    use: "Delays tell which ear heard a click first",
    body: newNetworkBody(direction),
  },
  {
    title: "Ring",
    use: "A spike circles three neurons until inhibition stops it",
    body: newNetworkBody(ring),
  },
  {
    title: "Empty network",
    use: "A blank canvas for your own inputs and neurons",
    body: newNetworkBody('{ "neurons": {} }\n'),
  },
  {
    title: "Associative memory",
    use: "Recalls six letters, or patterns that you draw, from noisy copies",
    body: { version: 1, type: "memory", stored: parsePatterns(letters) },
  },
];
