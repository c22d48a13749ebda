import { configure, Uint8ArrayReader, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { ReckonError } from "../../base/errors";
import { LIMITS, pastLimit } from "../read/limits";
import { type ByteSource, readStart } from "../read/source";

// Small pieces, since deflate can expand a thousandfold.
configure({ useWebWorkers: false, chunkSize: 1 << 14 });

/** The files in a zip file, each named by its path. Reading one checks its size and checksum. */
export async function openZip(source: ByteSource): Promise<ByteSource[]> {
  const bytes = await readStart(source, LIMITS.workbookBytes + 1);
  if (bytes.length > LIMITS.workbookBytes)
    throw pastLimit("workbookBytes", "for a workbook", "Export the sheet as CSV.");
  const reader = new ZipReader(new Uint8ArrayReader(bytes), {
    checkCrc32: true,
    strictness: "tolerant",
  });
  const entries = await reader.getEntries().catch(() => {
    throw damagedZip("its list of parts is cut short");
  });
  if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > LIMITS.unpackedBytes)
    throw pastLimit("unpackedBytes", "for a file once unpacked", "Export the sheet as CSV.");
  return entries
    .filter((entry) => !entry.directory)
    .map((entry) => {
      const name = entry.filename.replaceAll("\\", "/");
      let size = 0;
      async function* open(): AsyncGenerator<Uint8Array> {
        const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
        const pieces = readable.getReader();
        // A failure shows below, and so does none that follows from leaving early.
        entry.getData(writable).catch((error: unknown) => writable.abort(error).catch(() => {}));
        size = 0;
        try {
          for (let next; !(next = await pieces.read()).done;) {
            size += next.value.length;
            yield next.value;
          }
        } catch {
          throw damagedZip(`${name} cannot be unpacked`);
        } finally {
          pieces.cancel().catch(() => {});
        }
      }
      return { name, open, fractionRead: () => size / (entry.uncompressedSize || 1) };
    });
}

export function damagedZip(cause: string): ReckonError {
  return new ReckonError(`The workbook is damaged: ${cause}.`, {
    hint: "Open it in a spreadsheet and save it again, or export it as CSV.",
  });
}
