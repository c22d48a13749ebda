import { fullYear, hasZone, monthNamed, parseDate, startOfDay } from "../../values/dates";

/** Reads dates by a Java pattern such as `dd/MM/yyyy HH:mm`; NaN for one that does not fit. */
export function dateReader(pattern: string | undefined): (text: string) => number {
  if (pattern === undefined) return (text) => parseDate(text);
  const parts = [...pattern.matchAll(/'([^']*)'|([a-zA-Z])\2*|[^]/g)];
  const source = parts.map(([whole, literal, letter], at) => {
    if (!letter) return (literal ?? whole).replace(/[^\w\s]/g, "\\$&");
    if ("ZXz".includes(letter)) return String.raw`(Z|[A-Z]{3}|[+-]\d\d(?::?\d\d)?)`;
    if ("Ea".includes(letter) || (letter === "M" && whole.length > 2)) return "([a-zA-Z]+)";
    return parts[at + 1]?.[2] ? String.raw`(\d{${whole.length}})` : String.raw`(\d+)`;
  });
  const letters = parts.flatMap(([, , letter]) => (letter ? [letter] : []));
  const expression = new RegExp(`^${source.join("")}$`);
  return (text) => {
    const match = expression.exec(text);
    if (!match)
      return /^\d{4}-\d\d-\d\d/.test(text) && pattern.startsWith("yyyy-MM") ? parseDate(text) : NaN;
    const part = (letter: string): string | undefined =>
      letters.includes(letter) ? match[letters.indexOf(letter) + 1] : undefined;
    const month = part("M") ?? "1";
    const day = startOfDay(
      fullYear(part("y") ?? part("Y") ?? "1970"),
      Number(month) || monthNamed(month),
      Number(part("d") ?? 1),
    );
    const halfDay =
      (Number(part("h") ?? part("K") ?? 0) % 12) + (/^p/i.test(part("a") ?? "") ? 12 : 0);
    const hour = Number(part("H") ?? part("k") ?? (part("a") ? halfDay : (part("h") ?? 0)));
    const [minute, second] = [Number(part("m") ?? 0), Number(part("s") ?? 0)];
    if (hour > 24 || minute > 59 || second > 60) return NaN;
    const zone = part("Z") ?? part("X") ?? part("z") ?? "Z";
    const offset = parseDate(`1970-01-01T00:00${zone}`);
    return day + ((hour * 60 + minute) * 60 + second) * 1000 + Number(part("S") ?? 0) + offset;
  };
}

/** Tells whether a date that `dateReader` accepts is an instant, and not a wall-clock time. */
export function zoneTest(pattern: string | undefined): (text: string) => boolean {
  if (pattern === undefined) return hasZone;
  if (/[ZXz]/.test(pattern.replace(/'[^']*'/g, ""))) return () => true;
  return (text) => /^\d{4}-\d\d-\d\d/.test(text) && hasZone(text);
}
