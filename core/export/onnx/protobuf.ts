import protobuf from "protobufjs/minimal.js";

/** A whole number, text, or bytes, which may be a message. */
export type Field = [number: number, value: number | string | Uint8Array];

export function message(fields: readonly Field[]): Uint8Array {
  const writer = protobuf.Writer.create();
  for (const [number, value] of fields) {
    if (typeof value === "number") writer.uint32(number << 3).int64(value);
    else if (typeof value === "string") writer.uint32((number << 3) | 2).string(value);
    else writer.uint32((number << 3) | 2).bytes(value);
  }
  return writer.finish();
}

/** A repeated field. */
export const each = (number: number, values: readonly Field[1][]): Field[] =>
  values.map((value) => [number, value]);
