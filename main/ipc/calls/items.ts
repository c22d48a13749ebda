import * as z from "zod";
import { type Item, ITEM_KINDS, type TrashedItem, type VersionInfo } from "../../store/types";
import { call, id, itemName } from "../define";

const content = {
  body: z.json(),
  note: z.string().max(500).optional(),
  caption: z.string().max(200).optional(),
};
const state = { item: id.nullable(), key: z.string().max(200) };

/** Answered by the project's store. */
export const itemCalls = {
  "items.list": call({}).returns<Item[]>(),
  "items.create": call({ kind: z.enum(ITEM_KINDS), name: itemName, ...content }).returns<Item>(),
  "items.save": call({ item: id, coalesce: z.boolean().optional(), ...content }).returns<Item>(),
  /** A version's JSON, with null in place of its large arrays. */
  "items.read": call({ version: id }).returns<VersionInfo & { body: unknown }>(),
  "items.versions": call({ item: id }).returns<VersionInfo[]>(),
  "items.selectVersion": call({ version: id }).returns<Item>(),
  "items.duplicate": call({ item: id }).returns<Item>(),
  "items.rename": call({ item: id, name: itemName }).returns<Item>(),
  "items.delete": call({ item: id }).returns(),
  "items.restore": call({ item: id }).returns<Item>(),
  "trash.list": call({}).returns<TrashedItem[]>(),
  "trash.empty": call({ items: z.array(id) }).returns(),
  "state.get": call(state).returns<unknown>(),
  "state.set": call({ ...state, value: z.unknown() }).returns(),
};
