import { ReckonError } from "../../base";
import { DAY, parseDate } from "../../data";
import { checkZone, type Period, periodContains } from "../language/builtins/timePeriod";

export interface Clock {
  /** What `now()` gives: a wall-clock time, as the milliseconds it would have in UTC. */
  wall: number;
  /** The moment itself, if the clock has a zone. */
  instant?: number;
}

const HAS_ZONE = /:\d\d(\.\d+)?\s*(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)$/i;
const QUARTER_HOUR = 900_000;

export const hasZone = (time: string): boolean => HAS_ZONE.test(time.trim());

/** A time with a zone becomes UTC, as it does in a table. */
export function readClock(time: string | Date | Clock): Clock {
  if (typeof time === "object" && "wall" in time) return time;
  const wall = time instanceof Date ? time.getTime() : parseDate(String(time));
  if (Number.isNaN(wall)) {
    throw new ReckonError(`"${String(time)}" is not a date and time.`, {
      hint: "Write it like 2024-03-01T09:30, with Z or +01:00 after it if it has a zone.",
    });
  }
  return time instanceof Date || hasZone(String(time)) ? { wall, instant: wall } : { wall };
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
    checkZone(zone);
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

/** What the clocks of a zone show. A time without a zone of its own is local everywhere. */
export function wallIn(zone: string | undefined, { wall, instant }: Clock): number {
  if (zone === undefined) return wall;
  const offset = offsetOf(zone, instant ?? wall);
  return instant === undefined ? wall : instant + offset;
}

/** When the clocks of a zone show this: the first time if they do twice, and later if they skip it. */
export function instantIn(zone: string, wall: number): number {
  const [before, after] = [wall - DAY, wall + DAY].map((near) => offsetOf(zone, near));
  const holds = (offset: number): boolean => offsetOf(zone, wall - offset) === offset;
  return wall - (holds(before) || !holds(after) ? before : after);
}

export const isInPeriod = (period: Period, clock: Clock): boolean =>
  periodContains(period, wallIn(period.zone, clock));

/** A date that comes from the clock, and so is `offset` ahead of UTC, or has no zone. */
export class ClockDate extends Date {
  constructor(
    wall: number,
    readonly offset?: number,
  ) {
    super(wall);
  }
}

/** Any other date counts as UTC, which is what reading makes of a time with a zone. */
export function clockOfDate(date: Date): Clock {
  const wall = date.getTime();
  const offset = date instanceof ClockDate ? date.offset : 0;
  return offset === undefined ? { wall } : { wall, instant: wall - offset };
}
