/** A check has about so many rows, besides those that a rule or a category needs. */
export const CHECKED_ROWS = 200;

/** So many places among `count`, evenly spread, or all of them. */
export function evenlyAmong(count: number): number[] {
  const length = Math.min(count, CHECKED_ROWS);
  return Array.from({ length }, (_, at) => Math.floor((at * count) / length));
}
