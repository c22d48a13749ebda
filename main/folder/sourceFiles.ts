// A source file may be read together with others beside it.
import { posix } from "node:path";
import { extensionOf } from "../../core/data";
import { fileName } from "../../core/base";
import { companionOf } from "../files/fileSource";
import { labelFileBeside } from "../files/labelFile";
import { fileKey, type Hashes } from "./lock";
import type { Root } from "./root";

/** The other half of a .dfn and .dat pair. */
export const partnerOf = (path: string): string | undefined =>
  companionOf(path, extensionOf(path) === "dfn" ? "dat" : "dfn");

/** Of all that reading `file` may open, so it refuses any that may not be read. */
export async function sourceHashes(file: string, root: Root): Promise<Hashes> {
  const path = root.pathOf(file);
  const beside = [partnerOf(path), labelFileBeside(path)].flatMap((other) =>
    other === undefined ? [] : posix.join(posix.dirname(file), fileName(other)),
  );
  const hashes: Hashes = {};
  for (const each of [file, ...beside]) hashes[fileKey(each)] = await root.hash(each);
  return hashes;
}
