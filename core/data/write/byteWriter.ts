const [ZERO, POINT, MINUS] = [48, 46, 45];
const PLACES = 6;
const SCALE = 10 ** PLACES;
/** With `PLACES`, 15 digits: no two such numerals are the same Double. */
const LARGEST_SHORT = 1e9;
const LONGEST_SHORT = 17;

const encoder = new TextEncoder();

/** Gathers text as UTF-8, without making a string of each number and row. */
export class ByteWriter {
  length = 0;
  private bytes = new Uint8Array(1 << 12);

  text(text: string): void {
    const bytes = this.room(3 * text.length);
    let at = this.length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code < 128) bytes[at++] = code;
      else {
        at += encoder.encodeInto(text.slice(index), bytes.subarray(at)).written;
        break;
      }
    }
    this.length = at;
  }

  /** Writes a number as `String` does, if it has few digits. Otherwise it writes nothing and gives false. */
  shortNumber(value: number): boolean {
    const size = Math.abs(value);
    if (!(size < LARGEST_SHORT)) return false;
    const whole = size | 0;
    let fraction = Math.floor((size - whole) * SCALE + 0.5) | 0;
    if ((whole * SCALE + fraction) / SCALE !== size) return false;
    const bytes = this.room(LONGEST_SHORT);
    if (value < 0) bytes[this.length++] = MINUS;
    let count = 1;
    for (let power = 10; power <= whole; power *= 10) count++;
    this.digits(whole, count);
    if (fraction === 0) return true;
    bytes[this.length++] = POINT;
    for (count = PLACES; fraction % 10 === 0; count--) fraction = (fraction / 10) | 0;
    this.digits(fraction, count);
    return true;
  }

  /** All that was written since the last call. */
  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  private digits(value: number, count: number): void {
    const { bytes, length } = this;
    for (let at = length + count - 1; at >= length; at--) {
      const rest = (value / 10) | 0;
      bytes[at] = ZERO + value - rest * 10;
      value = rest;
    }
    this.length = length + count;
  }

  private room(more: number): Uint8Array {
    if (this.length + more <= this.bytes.length) return this.bytes;
    const larger = new Uint8Array(2 * this.length + more);
    larger.set(this.bytes.subarray(0, this.length));
    return (this.bytes = larger);
  }
}
