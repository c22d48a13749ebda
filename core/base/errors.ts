import {
  asOptions,
  describeNotice,
  describeRemedies,
  notice,
  type Notice,
  type Place,
  type Remedy,
} from "./notices";

interface Details extends Place {
  code?: string;
  /** Short for a first remedy that has no options. */
  hint?: string;
  remedies?: Remedy[];
}

/** The one error type meant for users: a notice that is thrown. */
export class ReckonError extends Error {
  override readonly name: string = "ReckonError";
  readonly code: string;
  /** The notice's message, which `message` joins with the place and the hint. */
  readonly reason: string;
  readonly place: Place;
  readonly remedies: Remedy[];
  /** The remedies as sentences. */
  readonly hint: string | undefined;

  constructor(reason: string, { code = "error", hint, remedies = [], ...place }: Details = {}) {
    const all = hint ? [{ text: hint }, ...remedies] : remedies;
    super(describeNotice({ code, message: reason, place, remedies: all }, asOptions));
    this.code = code;
    this.reason = reason;
    this.place = place;
    this.remedies = all;
    this.hint = describeRemedies(all, asOptions) || undefined;
  }

  static from({ code, message, place, remedies }: Notice): ReckonError {
    return new ReckonError(message, { ...place, code, remedies });
  }

  /** The same error, with the parts of its place that were not known where it was thrown. */
  at(place: Place): ReckonError {
    const known = Object.entries(this.place).filter(([, value]) => value !== undefined);
    return ReckonError.from({
      ...toNotice(this),
      place: { ...place, ...Object.fromEntries(known) },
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

/** Anything thrown, as data that can cross to another process. What is not meant for users is a bug. */
export function toNotice(error: unknown): Notice {
  if (error instanceof ReckonError) {
    return {
      code: error.code,
      message: error.reason,
      place: error.place,
      remedies: error.remedies,
    };
  }
  return notice("bug", `Reckon failed unexpectedly (${messageOf(error)}).`, {
    remedies: [{ text: "This is a bug in Reckon, not a fault in your input." }],
  });
}
