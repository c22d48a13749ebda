// Models of other libraries do not always keep the names of their columns. Exports embed this file.

/** LightGBM writes the spaces of a name as underscores. Finds the one name that became `wanted`. */
export function spacedName(wanted: string, names: Iterable<unknown>): string | undefined {
  const found = [...names].filter(
    (name): name is string => typeof name === "string" && name.length === wanted.length && name.replaceAll(" ", "_") === wanted,
  );
  return found.length === 1 ? found[0] : undefined;
}

/** Whether these are what LightGBM and XGBoost call columns that had no names. */
export function areNumbered(names: readonly string[]): boolean {
  return ["Column_", "f"].some((stem) => names.every((name, at) => name === stem + at));
}
