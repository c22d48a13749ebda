import { generateSources } from "./build/generate.js";
import { buildNode } from "./build/node.js";

await generateSources();
await buildNode();
