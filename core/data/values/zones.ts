const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** Hours ahead of UTC. `CST` and `BST` are America's and Britain's. `IST` has three meanings, and is left out. */
export const ZONE_HOURS = new Map(
  (
    [
      [-10, "HST"],
      [-9, "AKST"],
      [-8, "PST AKDT"],
      [-7, "MST PDT"],
      [-6, "CST MDT"],
      [-5, "EST CDT"],
      [-4, "EDT"],
      [-3.5, "NST"],
      [-3, "ADT BRT"],
      [-2.5, "NDT"],
      [0, "Z z UTC utc GMT gmt WET"],
      [1, "CET MEZ BST WEST"],
      [2, "CEST MESZ EET SAST"],
      [3, "EEST MSK"],
      [5, "PKT"],
      [7, "WIB"],
      [8, "HKT SGT AWST"],
      [9, "JST KST"],
      [9.5, "ACST"],
      [10, "AEST"],
      [10.5, "ACDT"],
      [11, "AEDT"],
      [12, "NZST"],
      [13, "NZDT"],
    ] as const
  ).flatMap(([hours, names]) => names.split(" ").map((name) => [name, hours] as const)),
);

const NAMES = [...ZONE_HOURS.keys()].join("|");
const PLACE = String.raw`(?:Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)(?:/[A-Za-z_-]+){1,2}`;
const OFFSET = String.raw`(?:(?:UTC|GMT)[+-]\d\d?|[+-]\d\d)(?::?\d\d)?`;
/** After an offset, as Go, Java and JavaScript write it. */
const GLOSS = String.raw`(?: (?:${NAMES})\b| [A-Z]{3,4}$|\[[\w/+-]+\]| \([A-Za-z ]+ Time\))`;

/** A pattern, without groups, for a zone after a time: `+01:00`, `CET` or `Europe/Berlin`. */
export const ZONE = String.raw`(?:${OFFSET}${GLOSS}?|(?:${NAMES})\b(?:\[UTC\])?|${PLACE})`;

/** Milliseconds ahead of UTC, or NaN for a place, whose offset depends on the day. */
export function offsetOf(zone: string): number {
  const [, sign, hours, minutes = 0] = /^[A-Z]*([+-])(\d\d?):?(\d\d)?(?!\d)/.exec(zone) ?? [];
  if (sign === undefined) return (ZONE_HOURS.get(zone.replace("[UTC]", "")) ?? NaN) * HOUR;
  return (sign === "-" ? -1 : 1) * (+hours * HOUR + +minutes * 60_000);
}

/** The instant at which the zone's clocks show `wall`; the first, if they show it twice. */
export function inZone(wall: number, zone: string): number {
  const offset = offsetOf(zone);
  if (!Number.isNaN(offset)) return wall - offset;
  const before = offsetAt(wall - DAY, zone);
  return Number.isNaN(before) ? NaN : wall - offsetAt(wall - before, zone);
}

const clocks = new Map<string, Intl.DateTimeFormat>();

function offsetAt(instant: number, timeZone: string): number {
  try {
    const clock =
      clocks.get(timeZone) ??
      new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    clocks.set(timeZone, clock);
    return offsetOf(clock.format(instant).split(" ")[1]);
  } catch {
    return NaN; // no such place
  }
}

/**
 * Takes wall-clock times one after another, and adds an hour from each point at which the clocks
 * went back, so that time keeps going forward.
 */
export function steadyClock(): (wall: number) => number {
  let last = NaN;
  let lastStep = NaN;
  let changedAt = -Infinity;
  let added = 0;
  return (wall) => {
    if (Number.isNaN(wall)) return wall;
    if (wall <= last && wall - changedAt > DAY && isClockChange(last, wall, lastStep)) {
      added += HOUR;
      changedAt = wall;
    }
    lastStep = wall - last;
    last = wall;
    return wall + added;
  };
}

/** Whether the hour of `last` begins again at `wall`, in a night in which summer time ends somewhere. */
function isClockChange(last: number, wall: number, lastStep: number): boolean {
  const repeats = wall === last ? lastStep === HOUR : last <= (Math.floor(wall / HOUR) + 1) * HOUR;
  if (!repeats) return false;
  const night = new Date(wall + HOUR); // some change at midnight, and repeat Saturday's last hour
  const day = (night.getUTCMonth() + 1) * 100 + night.getUTCDate();
  const isAutumn = (day >= 1025 && day <= 1107) || (day >= 401 && day <= 407);
  return isAutumn && night.getUTCDay() === 0 && night.getUTCHours() <= 4;
}
