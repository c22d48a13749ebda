import { ReckonError } from "../../base";
import { parseDate } from "../../data";
import { type Period, periodContains } from "../language/builtins/timePeriod";

export interface Clock {
  /** What `now()` gives: a wall-clock time, as the milliseconds it would have in UTC. */
  wall: number;
  /** The moment itself, if the clock has a zone. */
  instant?: number;
}

const HAS_ZONE = /:\d\d(\.\d+)?\s*(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)$/i;
const QUARTER_HOUR = 900_000;

/** A time with a zone becomes UTC, as it does in a table. */
export function readClock(time: string | Date | Clock): Clock {
  if (typeof time === "object" && "wall" in time) return time;
  const wall = time instanceof Date ? time.getTime() : parseDate(String(time));
  if (Number.isNaN(wall)) {
    throw new ReckonError(`"${String(time)}" is not a date and time.`, {
      hint: "Write it like 2024-03-01T09:30, with Z or +01:00 after it if it has a zone.",
    });
  }
  return time instanceof Date || HAS_ZONE.test(String(time).trim())
    ? { wall, instant: wall }
    : { wall };
}

/** The machine's clock as it is, or as it was at a moment. */
export function machineClock(moment = Date.now()): Clock {
  const now = new Date(moment);
  return { wall: now.getTime() - now.getTimezoneOffset() * 60_000, instant: now.getTime() };
}

const zones = new Map<string, { format: Intl.DateTimeFormat; slot: number; offset: number }>();

/** Zones change their offsets only on a quarter hour, so one answer serves that long. */
function offsetOf(zone: string, instant: number): number {
  let known = zones.get(zone);
  if (!known) {
    const format = new Intl.DateTimeFormat("en-US", { timeZone: zone, timeZoneName: "longOffset" });
    zones.set(zone, (known = { format, slot: NaN, offset: 0 }));
  }
  const slot = Math.floor(instant / QUARTER_HOUR);
  if (known.slot !== slot) {
    const [, sign, hours = 0, minutes = 0] =
      /GMT([+−-])(\d\d):(\d\d)/.exec(known.format.format(instant)) ?? [];
    known.offset = (sign === "+" ? 1 : -1) * (+hours * 60 + +minutes) * 60_000;
    known.slot = slot;
  }
  return known.offset;
}

export function isInPeriod(period: Period, { wall, instant }: Clock): boolean {
  if (period.zone === undefined || instant === undefined) return periodContains(period, wall);
  return periodContains(period, instant + offsetOf(period.zone, instant));
}
