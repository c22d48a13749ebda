/** Where a fault is. Lines and columns count from 1; rows count from 0. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  row?: number;
}

/** A `ReckonError` as plain data, which can cross a thread or process boundary. */
export interface Fault {
  reason: string;
  place: Place;
  hint?: string;
}

/** The one error type meant for users: what is wrong, where, and how to go on. */
export class ReckonError extends Error {
  override readonly name: string = "ReckonError";
  readonly reason: string;
  readonly place: Place;
  readonly hint: string | undefined;

  /** `reason` and `hint` are whole sentences. */
  constructor(reason: string, { hint, ...place }: Place & { hint?: string } = {}) {
    super(describeFault({ reason, place, hint }));
    this.reason = reason;
    this.place = place;
    this.hint = hint;
  }

  static fromFault({ reason, place, hint }: Fault): ReckonError {
    return new ReckonError(reason, { ...place, hint });
  }

  /** The same error, with the parts of its place that were not known where it was thrown. */
  at(place: Place): ReckonError {
    const known = Object.entries(this.place).filter(([, value]) => value !== undefined);
    return new ReckonError(this.reason, {
      ...place,
      ...Object.fromEntries(known),
      hint: this.hint,
    });
  }
}

/** For rethrowing: a `ReckonError` gains the parts of `place` that it lacks. Others stay as they are. */
export function placed(error: unknown, place: Place): unknown {
  return error instanceof ReckonError ? error.at(place) : error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Anything thrown, as a fault. An error that was not meant for users is called a bug. */
export function toFault(error: unknown): Fault {
  if (error instanceof ReckonError) {
    return { reason: error.reason, place: error.place, hint: error.hint };
  }
  return {
    reason: `Reckon failed unexpectedly (${messageOf(error)}).`,
    place: {},
    hint: "This is a bug in Reckon, not a fault in your input.",
  };
}

/** `orders.csv, line 41: 5 fields where the header has 4. A comma inside a value needs …` */
export function describeFault({ reason, place, hint }: Fault): string {
  const where = [
    place.file,
    place.line !== undefined && `line ${place.line}`,
    place.column !== undefined && `column ${place.column}`,
    place.row !== undefined && `row ${place.row}`,
  ].filter(Boolean);
  const text = hint ? `${reason} ${hint}` : reason;
  return where.length > 0 ? `${where.join(", ")}: ${text}` : text;
}
