import { dirname, join } from "node:path";
import { checkOutput } from "./checkOutput";
import { writeWhole } from "./writeWhole";

/**
 * Writes the first file as `out` and the others beside it, and gives their paths. If one would
 * replace any of `sources`, none is written.
 */
export async function writeExport(
  out: string,
  files: readonly { name: string; content: string | Uint8Array }[],
  sources: readonly (string | undefined)[] = [],
): Promise<string[]> {
  const paths = files.map(({ name }, at) => (at === 0 ? out : join(dirname(out), name)));
  for (const path of paths) await checkOutput(path, sources);
  for (const [at, { content }] of files.entries()) await writeWhole(paths[at], content);
  return paths;
}
