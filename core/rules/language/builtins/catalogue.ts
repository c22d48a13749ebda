import type { Builtin } from "../signature";
import { ANALYTICS, SERIES, TABLES } from "./data";
import { declare } from "./declare";
import { CONTROL, DATES, EITHER_FORM, LISTS, MATHS } from "./general";

const eitherForm = declare(EITHER_FORM);

/** Every signature of every built-in. */
export const BUILTINS: readonly Builtin[] = [
  ...declare([...CONTROL, ...MATHS, ...DATES, ...LISTS, ...SERIES, ...TABLES, ...ANALYTICS]),
  ...eitherForm,
  ...eitherForm.map((method): Builtin => ({ ...method, id: `${method.id}#f`, form: "function" })),
];

export const BUILTINS_BY_ID = new Map(BUILTINS.map((builtin) => [builtin.id, builtin]));
