// Plain JavaScript has no type checker, so what the library and exports are given is checked.
import { ReckonError } from "./errors";
import { suggestName } from "./suggest";

/** Throws unless `name` is among `known`. `noun` says what it names. */
export function checkChoice(name: string, known: readonly string[], noun: string): void {
  if (!known.includes(name)) refuseChoice(name, known, noun);
}

export function refuseChoice(name: string, known: readonly string[], noun: string): never {
  const hint = suggestName(String(name), known);
  throw new ReckonError(`There is no ${noun} "${name}".`, { hint });
}

/** Throws for an option that is not among `known`. */
export function refuseUnknown(options: object, known: readonly string[]): void {
  for (const name of Object.keys(options)) checkChoice(name, known, "option");
}
