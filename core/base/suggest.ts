import { distance } from "fastest-levenshtein";

const LONGEST_COMPARED = 200;

/** The candidate that `name` is most likely a misspelling of, if any is close enough. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined;
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.ceil(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const apart = distance(wanted, candidate.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** A line break shows as a space, and the two names would look the same. */
export const breakNote = (name: string): string =>
  /[\r\n]/.test(name) ? ", with a line break in it" : "";

/** A hint for a name that was not found: the nearest one, or else the first few that exist. */
export function suggestName(name: string, candidates: readonly string[]): string | undefined {
  const nearest = nearestName(name, candidates);
  if (nearest !== undefined) return `Did you mean "${nearest}"${breakNote(nearest)}?`;
  if (candidates.length === 0) return undefined;
  const shown = candidates.slice(0, 12).map((candidate) => `"${candidate}"`);
  return `Choose from ${shown.join(", ")}${candidates.length > shown.length ? ", …" : "."}`;
}
