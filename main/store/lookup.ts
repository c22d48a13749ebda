import * as z from "zod";
import { ReckonError, suggestName } from "../../core/base";
import type { StoreClient } from "./protocol";
import { damagedItem } from "./storeError";
import type { Item, ItemKind } from "./types";

/** The item that a ruleset or an agent refers to by name. */
export async function itemNamed(store: StoreClient, kind: ItemKind, name: string): Promise<Item> {
  const items = (await store.listItems()).filter((item) => item.kind === kind);
  const found = items.find((item) => item.name === name);
  if (found) return found;
  const trash = await store.listTrash();
  const isTrashed = trash.some((item) => item.kind === kind && item.name === name);
  throw new ReckonError(`The project has no ${kind} named "${name}".`, {
    hint: isTrashed
      ? "It is in the Trash, from where you can restore it."
      : suggestName(
          name,
          items.map((item) => item.name),
        ),
  });
}

export async function readRulesetText(store: StoreClient, version: number): Promise<string> {
  const { data } = z
    .object({ text: z.string() })
    .safeParse((await store.readVersion(version)).body);
  if (!data) throw damagedItem();
  return data.text;
}
