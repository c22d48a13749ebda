// What the project keeps for a ruleset names its variables, classes, fields and rules. It follows
// when one is renamed, whether by F2, by typing, by undo or by restoring a version.
import { toRaw } from "vue";
import * as z from "zod/mini";
import type { Digest, TestCase } from "../../../core/rules";
import { renamesByPlace } from "../../../main/store/renamesSchema";
import { useDebugNotes, useStoredTests } from "../debugger/session/stored";
import { useFixedInputs } from "../questions/stored";
import { useRunSetup } from "../runs/setup/runSetup";
import { storedForEach } from "./storedForEach";

const HALF_TYPED = ["syntax", "duplicate-name", "duplicate-label"];

const typedNames = z.array(z.tuple([z.string(), z.string()]));
const declaredSchema = z.object({
  variables: typedNames,
  classes: typedNames,
  /** Of each class. */
  fields: z.array(typedNames),
  rules: typedNames,
});
type Declared = z.output<typeof declaredSchema>;
type TypedNames = Declared["variables"];
type Rename = (name: string) => string;

/** The names of the last text that could be read, which the other states use. */
const useDeclared = storedForEach("declared", (stored) => declaredSchema.safeParse(stored).data);

export async function followNames(item: number, digest: Digest): Promise<void> {
  const now = declaredIn(digest);
  if (!now) return;
  const declared = useDeclared(item);
  const setup = useRunSetup(item);
  const tests = useStoredTests(item);
  const notes = useDebugNotes(item);
  const fixed = useFixedInputs(item);
  await Promise.all([declared, setup, tests, notes, fixed].map(({ loaded }) => loaded));
  const before = toRaw(declared.state.value);
  if (JSON.stringify(before) === JSON.stringify(now)) return;
  declared.state.value = now;
  if (!before) return;

  const variable = renamer(before.variables, now.variables);
  const className = renamer(before.classes, now.classes);
  const rule = renamer(before.rules, now.rules);
  /** For a class by its name before. */
  function fieldOf(owner: string): Rename {
    const fields = (all: Declared, name: string): TypedNames =>
      all.fields[all.classes.findIndex(([other]) => other === name)] ?? [];
    return renamer(fields(before!, owner), fields(now!, className(owner)));
  }

  const facts = (byClass: unknown): unknown =>
    rekeyed(byClass, className, (rows, owner) =>
      Array.isArray(rows) ? rows.map((row) => rekeyed(row, fieldOf(owner))) : rows,
    );
  const expected = (values: unknown): unknown =>
    rekeyed(values, variable, (value, key) => {
      if (before.variables.some(([name]) => name === key)) return value;
      if (key === "fired") return rekeyed(value, rule);
      if (key === "outputs") return expected(value);
      return key === "facts" ? facts(value) : value;
    });

  const form = setup.state.value;
  for (const pair of [...form.inputs, ...form.answers]) pair[0] = variable(pair[0]);
  form.everyRow &&= form.everyRow.map(variable);
  for (const pair of form.facts) pair[0] = className(pair[0]);
  if (fixed.state.value.length > 0) fixed.state.value = fixed.state.value.map(variable);
  const { cases } = tests.state.value;
  const followed = cases.map((each) => ({
    ...each,
    set: rekeyed(each.set, variable),
    facts: facts(each.facts),
    expect: expected(each.expect),
    ...(each.answers && { answers: rekeyed(each.answers, variable) }),
    ...(each.state && { state: rekeyed(each.state, variable) }),
    ...(each.earlier && {
      earlier: each.earlier.map((row) => ({ ...row, set: rekeyed(row.set, variable) })),
    }),
  }));
  if (JSON.stringify(followed) !== JSON.stringify(cases))
    tests.state.value.cases = followed as TestCase[];
  for (const breakpoint of notes.state.value.breakpoints) {
    if ("variable" in breakpoint) breakpoint.variable = variable(breakpoint.variable);
    if ("field" in breakpoint) breakpoint.field = fieldOf(breakpoint.class)(breakpoint.field);
    if ("class" in breakpoint) breakpoint.class = className(breakpoint.class);
  }
}

/** Nothing while the text is half typed. */
function declaredIn(digest: Digest): Declared | undefined {
  const { ruleset, problems } = digest;
  const typed = (all: { name: string; type: { kind: string } }[]): TypedNames =>
    all.map(({ name, type }) => [name, type.kind]);
  const isHalfTyped = problems.some(
    ({ code, severity }) => severity === "error" && HALF_TYPED.includes(code),
  );
  if (isHalfTyped) return undefined;
  return {
    variables: typed(ruleset.variables),
    classes: ruleset.classes.map(({ name }) => [name, ""]),
    fields: ruleset.classes.map(({ fields }) => typed(fields)),
    rules: digest.outline.flatMap(({ kind, title }): TypedNames =>
      kind === "rule" && title ? [[title, ""]] : [],
    ),
  };
}

/** It swaps the two names, so that a value that lingers under the new one is not overwritten. */
function renamer(before: TypedNames, now: TypedNames): Rename {
  const types = new Map([...before, ...now]);
  const steps = renamesByPlace(
    before.map(([name]) => name),
    now.map(([name]) => name),
  ).filter(([from, to]) => types.get(from) === types.get(to));
  const swaps = new Map([...steps, ...steps.map(([from, to]) => [to, from] as const)]);
  return (name) => swaps.get(name) ?? name;
}

/** Anything but an object stays as it is. `inner` gets each value with its old key. */
function rekeyed(
  object: unknown,
  rename: Rename,
  inner: (value: unknown, key: string) => unknown = (value) => value,
): unknown {
  if (typeof object !== "object" || object === null || Array.isArray(object)) return object;
  const entries = Object.entries(object as Record<string, unknown>);
  return Object.fromEntries(entries.map(([key, value]) => [rename(key), inner(value, key)]));
}
