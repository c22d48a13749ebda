/** Programs that load an export from the current folder and predict for a typical row. */
export interface Snippets {
  python?: string;
  node: string;
}

/** JSON's strings and numbers are Python's too. */
export const literal = (value: string | number): string => JSON.stringify(value);

/** In an object literal, a plain `"__proto__"` would set the prototype. */
export const key = (name: string): string =>
  name === "__proto__" ? `[${literal(name)}]` : literal(name);
