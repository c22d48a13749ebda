/** `wanted`, or the first of `wanted_2`, `wanted_3`, … that is free. It is added to `taken`. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name); copy++) name = `${wanted}_${copy}`;
  taken.add(name);
  return name;
}

/** A path without its folders. */
export const fileName = (path: string): string => path.replace(/^.*[\\/]/s, "");

/** LightGBM writes the spaces of a name as underscores. Finds the one name that became `wanted`. */
export function spacedName(wanted: string, names: Iterable<unknown>): string | undefined {
  const found = [...names].filter(
    (name): name is string =>
      typeof name === "string" &&
      name.length === wanted.length &&
      name.replaceAll(" ", "_") === wanted,
  );
  return found.length === 1 ? found[0] : undefined;
}
