// A folder's exports, and those made in the window that could join them.
import * as z from "zod";
import { MADE_EXPORTS } from "../../store/fileLinkSchema";
import type { StoreClient } from "../../store/protocol";
import type { ItemKind } from "../../store/types";
import { type Export, exportsSchema } from "../folderSchema";
import { claimStem, folded, isPortable, MANIFEST } from "../layout";
import { keyOf } from "../project";
import { readManifest } from "../readFolder";
import { Root } from "../root";
import { readBase } from "./survey";

const FIELDS = { table: "table", model: "model", ruleset: "rules" } as const;

/** They follow an item that was renamed in the project, and go with one that was deleted. */
export async function exportsOf(store: StoreClient, path: string): Promise<Export[]> {
  const root = new Root(path);
  const all = root.has(MANIFEST)
    ? (await readManifest(root)).exports
    : exportsSchema.safeParse(await store.getState(null, "exports")).data;
  const ids = new Map((await readBase(store)).ids);
  const items = await store.listItems();
  function nameNow(kind: ItemKind, name: string): string | undefined {
    const key = keyOf({ kind, name });
    if (!ids.has(key)) return name;
    const item =
      items.find(({ id }) => id === ids.get(key)) ?? items.find((each) => keyOf(each) === key);
    return item?.name;
  }
  return (all ?? []).flatMap((wanted) => {
    const kind = wanted.table ? "table" : wanted.model ? "model" : "ruleset";
    const name = nameNow(kind, wanted[FIELDS[kind]]!);
    const { check } = wanted;
    const rows = typeof check === "string" && { check: nameNow("table", check) ?? true };
    return name === undefined ? [] : { ...wanted, [FIELDS[kind]]: name, ...rows };
  });
}

const madeSchema = z.array(z.looseObject({ item: z.int(), out: z.string() })).catch([]);

/** Those that are not among `present`, the latest first. */
export async function madeExports(store: StoreClient, present: Export[]): Promise<Export[]> {
  const items = await store.listItems();
  const found = [...present];
  for (const { item: id, ...made } of madeSchema.parse(await store.getState(null, MADE_EXPORTS))) {
    const item = items.find((each) => each.id === id);
    if (!item || item.kind === "agent" || item.kind === "spiking") continue;
    const [, stem, ending] = /^(.*?)((?:\.\w+)?(?:\.gz)?)$/s.exec(made.out)!;
    const out = isPortable(made.out) ? made.out : claimStem(stem, new Set()) + ending;
    if (found.some((each) => folded(each.out) === folded(out))) continue;
    const wanted: Record<string, unknown> = { ...made, [FIELDS[item.kind]]: item.name, out };
    if (typeof made.check === "number")
      wanted.check = items.find((each) => each.id === made.check)?.name ?? true;
    found.push(...(exportsSchema.safeParse([wanted]).data ?? []));
  }
  return found.slice(present.length);
}
