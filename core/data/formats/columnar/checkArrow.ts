// Arrow has no checksum, and the library believes every length that it reads: one damaged byte can
// make it fill gigabytes. So each length is first held against the bytes that are there.
import { type Batch, Type } from "@uwdata/flechette";
import { insist, viewOf } from "./columnarSheet";

const GARBLED = "a header is garbled";
const MOST_PADDING = 96;
const [SCHEMA, DICTIONARY, RECORDS] = [1, 2, 3];

/** A FlatBuffers table. Its fields go by their numbers in Arrow's definitions. */
class Header {
  private readonly start: number;
  private readonly slots: number;

  /** `budget` counts down the tables, since damage can make them refer to each other. */
  constructor(
    private readonly view: DataView,
    reference: number,
    private readonly budget = { left: view.byteLength },
  ) {
    insist(budget.left-- > 0, GARBLED);
    this.start = this.follow(reference);
    this.slots = this.start - view.getInt32(this.start, true);
  }

  byte(field: number): number {
    return this.place(field) && this.view.getUint8(this.place(field));
  }

  long(field: number): number {
    return this.place(field) && this.longAt(this.place(field));
  }

  table(field: number): Header | undefined {
    const place = this.place(field);
    return place ? new Header(this.view, place, this.budget) : undefined;
  }

  tables(field: number): Header[] {
    return this.items(field, 4).map((place) => new Header(this.view, place, this.budget));
  }

  /** A list of structs that are each `width` longs. */
  longs(field: number, width: number): number[][] {
    return this.items(field, 8 * width).map((place) =>
      Array.from({ length: width }, (_, at) => this.longAt(place + 8 * at)),
    );
  }

  /** Where each item of a list is. */
  items(field: number, size: number): number[] {
    if (!this.place(field)) return [];
    const start = this.follow(this.place(field)) + 4;
    const length = this.view.getUint32(start - 4, true);
    insist(start + length * size <= this.view.byteLength, GARBLED);
    return Array.from({ length }, (_, at) => start + at * size);
  }

  private place(field: number): number {
    const slot = 4 + 2 * field;
    const isThere = slot < this.view.getInt16(this.slots, true);
    const offset = isThere ? this.view.getInt16(this.slots + slot, true) : 0;
    return offset && this.start + offset;
  }

  private follow(place: number): number {
    return place + this.view.getInt32(place, true);
  }

  private longAt(place: number): number {
    return Number(this.view.getBigInt64(place, true));
  }
}

/** Of a file or a stream, before the library reads it. */
export function checkHeaders(bytes: Uint8Array): void {
  if (String.fromCharCode(...bytes.subarray(0, 6)) !== "ARROW1") {
    for (let at = 0; at < bytes.length;) at = checkMessage(bytes, at);
    return;
  }
  const view = viewOf(bytes);
  const size = view.getInt32(bytes.length - 10, true);
  const start = bytes.length - 10 - size;
  const footer = new Header(view, start);
  checkSchema(footer.table(1));
  footer.tables(4);
  // Before the footer come the blocks that it lists or, if there are none, just the schema again.
  const blocks = [...footer.longs(2, 3), ...footer.longs(3, 3)];
  const listed = blocks.reduce((end, [at]) => Math.max(end, checkMessage(bytes, at)), 0) || size;
  insist(start <= listed + MOST_PADDING, "some of its rows are not listed");
}

/** Returns where the next begins. */
function checkMessage(bytes: Uint8Array, at: number): number {
  const view = viewOf(bytes);
  const start = at + (view.getInt32(at, true) === -1 ? 8 : 4);
  const end = start + view.getUint32(start - 4, true);
  if (end === start) {
    insist(bytes.length <= end + MOST_PADDING, "it goes on after its end");
    return Infinity;
  }
  insist(end <= bytes.length, "it ends too early");
  const message = new Header(viewOf(bytes.subarray(start, end)), 0);
  const [kind, content, size] = [message.byte(1), message.table(2), message.long(3)];
  insist(size >= 0 && end + size <= bytes.length, "it ends too early");
  message.tables(4);
  if (kind === SCHEMA) checkSchema(at === 0 ? content : undefined);
  else if (kind === DICTIONARY) checkRecords(content?.table(1), size);
  else checkRecords(kind === RECORDS ? content : undefined, size);
  return end + size;
}

function checkSchema(schema: Header | undefined): void {
  insist(schema, GARBLED);
  schema.tables(2);
  const fields = schema.tables(1);
  for (const field of fields) {
    if (field.byte(2) === Type.Union) field.table(3)?.items(1, 4);
    field.tables(6);
    for (const child of field.tables(5)) fields.push(child);
  }
}

function checkRecords(records: Header | undefined, bodySize: number): void {
  insist(records, GARBLED);
  const [nodes, buffers] = [records.longs(1, 2), records.longs(2, 2)];
  const isSound = nodes.every(([length, nulls]) => nulls >= 0 && nulls <= length);
  insist(isSound && nodes[0]?.[0] === records.long(0), "its columns differ in length");
  let end = 0;
  for (const [start, length] of buffers.sort((a, b) => a[0] - b[0])) {
    if (length === 0) continue;
    insist(start >= end && length > 0 && start + length <= bodySize, "a column lies outside it");
    end = start + length;
  }
  const counts = records.longs(4, 1).flat();
  insist(
    counts.every((count) => count >= 0 && count <= buffers.length),
    GARBLED,
  );
}

/** Of what the library made of a column: it must have a value for each row, and lists that fit. */
export function checkValues(batch: Batch<unknown>): void {
  const { type, length, nullCount, validity, values, offsets, sizes, children = [] } = batch;
  const CUT = "a column is cut";
  children.forEach(checkValues);
  if (length === 0) return;
  insist(!nullCount || !validity || 8 * validity.length >= length, CUT);
  const room = children[0]?.length ?? values?.length;
  if (type.typeId === Type.FixedSizeList || type.typeId === Type.FixedSizeBinary)
    insist(type.stride >= 0 && type.stride * length <= room, CUT);
  else if (type.typeId === Type.Struct)
    insist(
      children.every((each) => each.length >= length),
      CUT,
    );
  else if (offsets && type.typeId !== Type.Union) {
    for (let row = 0; row < length; row++) {
      const start = Number(offsets[row]);
      const end = sizes ? start + Number(sizes[row]) : Number(offsets[row + 1]);
      insist(start >= 0 && start <= end && end <= room, CUT);
    }
  } else if (values) insist((type.typeId === Type.Bool ? 8 : 1) * room >= length, CUT);
}
