import { ReckonError } from "../../core/base/errors";
import { suggestName } from "../../core/base/suggest";

/** Refuses a misspelt option, which plain JavaScript would otherwise pass over in silence. */
export function refuseUnknown(options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new ReckonError(`There is no option "${unknown}".`, { hint: suggestName(unknown, known) });
}
