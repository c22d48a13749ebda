import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateDtsBundle } from "dts-bundle-generator";
import { ROOT } from "../../setup/paths.js";

/** Writes the library's types as one file that needs no other package. */
export function buildDeclarations() {
  const output = { noBanner: true, exportReferencedTypes: false };
  const [declarations] = generateDtsBundle(
    [{ filePath: join(ROOT, "main/library/index.ts"), output }],
    { preferredConfigPath: join(import.meta.dirname, "tsconfig.json") },
  );
  writeFileSync(join(ROOT, "dist/node/library.d.ts"), declarations);
}
