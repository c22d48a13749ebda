import { ReckonError } from "../../base/errors";
import { suggestName } from "../../base/suggest";

/** The item of that name, or an error that suggests the nearest. */
export function named<Item extends { name: string }>(
  items: readonly Item[],
  name: string,
  what: string,
): Item {
  const item = items.find((each) => each.name === name);
  if (item) return item;
  const hint = suggestName(
    name,
    items.map((each) => each.name),
  );
  throw new ReckonError(`There is no ${what} "${name}".`, { hint });
}

export function labelled<Item extends { label?: string }>(
  rules: readonly Item[],
  label: string,
): Item {
  const rule = rules.find((each) => each.label === label);
  if (rule) return rule;
  const labels = rules.flatMap((each) => each.label ?? []);
  throw new ReckonError(`There is no rule "${label}".`, { hint: suggestName(label, labels) });
}
