import { configure, Reader, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { notice, ReckonError } from "../../base";
import { LIMITS, pastLimit } from "../read/limits";
import type { ReadNotice } from "../read/result";
import { type ByteSource, extensionOf, type Slices, slicesOf } from "../read/source";
import { quoted } from "../values/words";
import { DATA_EXTENSIONS } from "./catalog";

// Small pieces, since deflate can expand a thousandfold.
configure({ useWebWorkers: false, chunkSize: 1 << 14 });

const NAMES_SHOWN = 5;

class SliceReader extends Reader<Slices> {
  constructor(private readonly slices: Slices) {
    super(slices);
    this.size = slices.size;
  }

  override readUint8Array(start: number, length: number): Promise<Uint8Array> {
    return this.slices.read(start, start + length);
  }
}

/** The files in a zip file, each named by its path. Reading one checks its size and checksum. */
export async function openZip(source: ByteSource): Promise<ByteSource[]> {
  const reader = new ZipReader(new SliceReader(await slicesOf(source)), {
    checkCrc32: true,
    strictness: "tolerant",
  });
  const entries = await reader.getEntries().catch(() => {
    throw damagedZip("its list of parts is cut short");
  });
  if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > LIMITS.unpackedBytes)
    throw pastLimit("unpackedBytes", "for a file once unpacked", "Save the table as plain CSV.");
  if (entries.some((entry) => entry.encrypted))
    throw new ReckonError("The zip file has a password.", { hint: "Unpack it first." });
  return entries
    .filter((entry) => !entry.directory)
    .map((entry) => {
      const name = entry.filename.replaceAll("\\", "/");
      let size = 0;
      async function* open(): AsyncGenerator<Uint8Array> {
        const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
        const pieces = readable.getReader();
        // A failure shows below, where the pieces are read. One that follows from leaving early is none.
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
  return new ReckonError(`The file is damaged: ${cause}.`, {
    hint: "Copy or download it again, or save it again from the program that made it.",
  });
}

/** The one table among a zip's files. Notes and descriptions may come with it. */
export function tableAmong(
  files: ByteSource[],
  zipName: string,
): { source: ByteSource; notices: ReadNotice[] } {
  const visible = files.filter(({ name }) => !/(^|\/)(\.[^./]|__MACOSX\/)/.test(name));
  const partner = ({ name }: ByteSource, extension: string): ByteSource | undefined =>
    visible.find(
      (other) => other.name.toLowerCase() === name.toLowerCase().replace(/\w+$/, extension),
    );
  const distinct = visible.filter(
    (file) => !(extensionOf(file.name) === "dat" && partner(file, "dfn")),
  );
  const named = distinct.filter(({ name }) => DATA_EXTENSIONS.includes(extensionOf(name)));
  const surest = named.filter(({ name }) => !/\.(txt|json)$/i.test(name));
  const tables = [surest, named].find(({ length }) => length > 0) ?? distinct;
  const list = (some: ByteSource[]): string =>
    some
      .slice(0, NAMES_SHOWN)
      .map(({ name }) => quoted(name))
      .join(", ") + (some.length > NAMES_SHOWN ? ", …" : "");
  if (tables.length === 0) throw new ReckonError("The zip file is empty.");
  if (tables.length > 1) {
    throw new ReckonError(`The zip file holds more than one file: ${list(tables)}.`, {
      hint: "Unpack it, and choose one.",
    });
  }
  const inZip = (file: ByteSource): ByteSource => ({
    ...file,
    name: `${zipName}/${file.name}`,
    companion(extension) {
      const other = partner(file, extension);
      return Promise.resolve(other && inZip(other));
    },
  });
  const others = distinct.filter((file) => file !== tables[0]);
  const message = `${list(tables)} was read; the zip file also holds ${list(others)}.`;
  return {
    source: inZip(tables[0]),
    notices: others.length > 0 ? [notice("sheets", message)] : [],
  };
}
