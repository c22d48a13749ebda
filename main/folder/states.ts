// The window's states of an item, to and from the form that a folder has them in.
import * as z from "zod";
import type { TestCase } from "../../core/rules";
import { casesSchema } from "../ipc/debugSchema";
import { defaultSetup, type RunSetup, runSetupSchema } from "../ipc/runSetupSchema";
import { FILE_LINK } from "../store/fileLinkSchema";
import { KEEP, relinkState } from "../store/links";
import { type Item, ITEM_KINDS } from "../store/types";
import type { RunForm, Saved } from "./folderSchema";
import { type FolderItem, type FolderRuleset, type Reference, tidy } from "./project";

type ItemOf = (id: number | null) => Item | undefined;
type Find = (used: Reference) => Item | undefined;

export function toForm(setup: RunSetup, itemOf: ItemOf): RunForm {
  const usual = defaultSetup();
  const table = itemOf(setup.table)?.name;
  const unusual = <Key extends keyof RunSetup>(key: Key): RunSetup[Key] | undefined =>
    setup[key] === usual[key] ? undefined : setup[key];
  const mode = setup.mode === (table === undefined ? "once" : "table") ? undefined : setup.mode;
  const facts = setup.facts.flatMap(([name, id]) => (itemOf(id) ? [[name, itemOf(id)!.name]] : []));
  const form = tidy({
    mode,
    table,
    inputs: Object.fromEntries(setup.inputs),
    facts: Object.fromEntries(facts) as Record<string, string>,
    now: unusual("now"),
    time: unusual("time"),
    fresh: unusual("fresh"),
    seed: unusual("seed"),
    maxSteps: unusual("maxSteps"),
    answers: Object.fromEntries(setup.answers),
  });
  // As the window takes a set-up without the list.
  const implied = setup.mode === "table" ? setup.inputs.map(([name]) => name) : [];
  const { everyRow = implied } = setup;
  return String(everyRow) === String(implied) ? form : { ...form, everyRow };
}

export function toSetup({ table, inputs, facts, answers, ...rest }: RunForm, find: Find): RunSetup {
  const idOf = (name?: string): number | null =>
    (name === undefined ? undefined : find({ kind: "table", name })?.id) ?? null;
  return {
    ...defaultSetup(),
    mode: table === undefined ? "once" : "table",
    ...rest,
    table: idOf(table),
    inputs: Object.entries(inputs ?? {}).map(([name, value]) => [name, String(value)]),
    facts: Object.entries(facts ?? {}).map(([name, used]) => [name, idOf(used)]),
    answers: Object.entries(answers ?? {}).map(([name, value]) => [
      name,
      value?.toString() ?? null,
    ]),
  };
}

const testsSchema = z.object({ cases: z.array(z.unknown()), table: z.int().nullable() });
const resultSchema = z.object({ from: z.int(), item: z.int(), version: z.int() });
const notesSchema = z.looseObject({ text: z.string().optional() });
const pointsTo = z.object({ from: z.int(), item: z.int() });

const marker = (item?: Item): unknown => (item ? { [`$${item.kind}`]: item.name } : null);

/** `text` is a ruleset's. */
export function fromStates(
  states: [key: string, value: unknown][],
  owner: number,
  itemOf: ItemOf,
  text?: string,
): Pick<FolderRuleset["spec"], "run" | "saved"> & { table?: string; cases: TestCase[] } {
  const { run, tests, runResult, ...rest } = Object.fromEntries(states);
  // The window works these out again from the text, and they would be in the diff of every edit.
  delete rest.declared;
  const notes = notesSchema.safeParse(rest.debug).data;
  if (notes && text !== undefined && [text, ""].includes(notes.text ?? "")) {
    const isBlank =
      Object.keys(tidy({ ...notes, version: undefined, text: undefined })).length === 0;
    rest.debug = isBlank ? null : { ...notes, text: undefined };
  }
  const link = { ...KEEP, item: (id: number) => marker(itemOf(id)) as never };
  const saved = Object.entries(rest).flatMap(([key, value]): [string, unknown][] =>
    value === null || value === undefined ? [] : [[key, relinkState(key, value, link, owner)]],
  );
  const result = resultSchema.safeParse(runResult).data;
  if (result && itemOf(result.from) && itemOf(result.item)?.version === result.version)
    saved.push([
      "runResult",
      { from: marker(itemOf(result.from)), item: marker(itemOf(result.item)) },
    ]);
  const setup = runSetupSchema.safeParse(run).data;
  const { cases = [], table = null } = testsSchema.safeParse(tests).data ?? {};
  return {
    run: setup && toForm(setup, itemOf),
    saved: Object.fromEntries(saved.sort(([a], [b]) => (a < b ? -1 : 1))),
    table: itemOf(table)?.name,
    cases: casesSchema.safeParse(cases).success ? (cases as TestCase[]) : [],
  };
}

export function toStates(item: FolderItem, find: Find, itemOf: ItemOf): [string, unknown][] {
  const states = new Map(Object.entries(withIds(item.spec.saved, find)));
  states.delete(FILE_LINK); // it names a file, which is only for the user to choose
  if (item.kind !== "ruleset") return [...states];
  const { run, cases: name } = item.spec;
  const table = (name === undefined ? undefined : find({ kind: "table", name })?.id) ?? null;
  if (run) states.set("run", toSetup(run, find));
  if (name !== undefined || item.cases.length > 0)
    states.set("tests", { version: 1, cases: item.cases, table });
  const notes = notesSchema.safeParse(states.get("debug")).data;
  if (notes) states.set("debug", { ...notes, text: notes.text ?? item.text });
  const result = pointsTo.safeParse(states.get("runResult")).data;
  if (result) states.set("runResult", { ...result, version: itemOf(result.item)?.version });
  return [...states];
}

export function withIds(saved: Saved, find: Find): Record<string, unknown> {
  return JSON.parse(JSON.stringify(saved ?? {}), (_, part: Record<string, unknown> | null) => {
    const kind = ITEM_KINDS.find((each) => typeof part?.[`$${each}`] === "string");
    if (!kind || Object.keys(part!).length > 1) return part;
    return find({ kind, name: part![`$${kind}`] as string })?.id ?? null;
  }) as Record<string, unknown>;
}
