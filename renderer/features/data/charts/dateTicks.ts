const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MONTH = 30.44 * DAY;

const FIXED_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 4, 7, 14].map((count) => count * DAY),
].sort((a, b) => a - b);
const MONTH_STEPS = [
  1,
  2,
  3,
  6,
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000].map((years) => 12 * years),
];

/** Dates are wall-clock times, held as UTC. */
export function formatMoment(milliseconds: number): string {
  const text = new Date(Math.round(milliseconds)).toISOString();
  return text.replace(/(T00:00)?(:00)?\.000Z$|Z$/, "").replace("T", " ");
}

/** At most about `most` round times, each with the lines of its label. */
export function dateTicks(from: number, to: number, most: number): Map<number, string[]> {
  const least = (to - from) / most;
  const step = FIXED_STEPS.find((each) => each >= least);
  const ticks = new Map<number, string[]>();
  if (step === undefined) {
    const months = MONTH_STEPS.find((count) => count * MONTH >= least) ?? MONTH_STEPS.at(-1)!;
    const start = new Date(from);
    const first = Math.floor((start.getUTCFullYear() * 12 + start.getUTCMonth()) / months) * months;
    for (
      let month = first, time;
      (time = new Date(0).setUTCFullYear(0, month, 1)) <= to;
      month += months
    ) {
      if (time >= from) ticks.set(time, [formatMoment(time).slice(0, months < 12 ? 7 : 4)]);
    }
    return ticks;
  }
  let shownDay = "";
  for (let time = Math.ceil(from / step) * step; time <= to; time += step) {
    const [day, clock] = new Date(time).toISOString().split("T");
    const shown = clock.slice(0, step < SECOND ? 12 : step < MINUTE ? 8 : 5);
    ticks.set(time, step >= DAY ? [day] : [shown, day === shownDay ? "" : day]);
    shownDay = day;
  }
  return ticks;
}
