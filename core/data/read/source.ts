/** Bytes that can be read from the start as often as needed. */
export interface ByteSource {
  /** For messages. Its extension is a hint of the format. */
  name: string;
  /** The unpacked content. */
  open(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** How much of it the latest `open` has delivered, from 0 to 1. */
  fractionRead(): number;
  /** The file of the same name with another extension, if there is one. */
  companion?(extension: string): Promise<ByteSource | undefined>;
}

export const CHUNK_BYTES = 1 << 19;
/** Enough of a file to tell its format and encoding from. */
export const START_BYTES = 1 << 16;

export function sourceOfBytes(name: string, bytes: Uint8Array): ByteSource {
  let position = 0;
  return {
    name,
    *open() {
      for (position = 0; position < bytes.length;) {
        yield bytes.subarray(position, (position += CHUNK_BYTES));
      }
    },
    fractionRead: () => Math.min(1, position / (bytes.length || 1)),
  };
}

/** Text that was pasted, from a spreadsheet for example. */
export function sourceOfText(text: string, name = "Pasted text"): ByteSource {
  return sourceOfBytes(name, new TextEncoder().encode(text));
}

/** Whole chunks until there are `least` bytes or the content ends. */
export async function readStart(
  source: Pick<ByteSource, "open">,
  least: number,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source.open()) {
    chunks.push(chunk);
    if ((length += chunk.length) >= least) break;
  }
  return joinBytes(chunks);
}

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** In lower case and without the dot; `.gz` is looked through. */
export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
}
