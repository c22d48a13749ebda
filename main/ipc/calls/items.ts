import * as z from "zod";
import type { AgentHistory } from "../../store/alerts";
import type { Renames } from "../../store/renamesSchema";
import {
  type Item,
  ITEM_KINDS,
  type ItemLists,
  KEEPING_USES,
  type Lineage,
  type Source,
  type SourceInfo,
  type Use,
  type VersionInfo,
} from "../../store/types";
import { call, id, itemName } from "../define";
import { writablePath } from "../grants";
import { sourcesSchema } from "../resultSchema";

const content = {
  body: z.json(),
  note: z.string().max(500).optional(),
  caption: z.string().max(200).optional(),
};
const state = { item: id.nullable(), key: z.string().max(200) };

/** Answered by the project's store. */
export const itemCalls = {
  "items.list": call({}).returns<Item[]>(),
  "items.listAll": call({}).returns<ItemLists>(),
  "items.create": call({ kind: z.enum(ITEM_KINDS), name: itemName, ...content }).returns<Item>(),
  "items.save": call({ item: id, coalesce: z.boolean().optional(), ...content }).returns<Item>(),
  /** A version's JSON, with null in place of its large arrays. */
  "items.read": call({ version: id }).returns<VersionInfo & { body: unknown; sources: Source[] }>(),
  "items.versions": call({ item: id }).returns<VersionInfo[]>(),
  "items.selectVersion": call({ version: id }).returns<Item>(),
  "items.keepVersion": call({ item: id, use: z.enum(KEEPING_USES) }).returns(),
  "items.labelVersion": call({ version: id, label: z.string().trim().max(200) }).returns(),
  "items.duplicate": call({ item: id }).returns<Item>(),
  "items.rename": call({ item: id, name: itemName }).returns<Item>(),
  "items.delete": call({ item: id }).returns(),
  "items.restore": call({ item: id }).returns<Item>(),
  "items.restoreSource": call({ version: id }).returns<Item>(),
  "items.uses": call({}).returns<Use[]>(),
  "items.lineage": call({}).returns<Lineage>(),
  "items.describeSources": call({ sources: sourcesSchema }).returns<SourceInfo[]>(),
  "items.renamesBetween": call({ from: id, to: id }).returns<Renames>(),
  "trash.empty": call({ items: z.array(id) }).returns(),
  /** An agent's latest alerts. */
  "alerts.list": call({ item: id, most: z.int().positive() }).returns<AgentHistory>(),
  /** Drops its alerts and its place. */
  "alerts.forget": call({ item: id }).returns(),
  "state.get": call(state).returns<unknown>(),
  "state.set": call({ ...state, value: z.unknown() }).returns(),
};

export const copyCalls = {
  /** To the project at `path`, with what it needs. Gives the items that are new there. */
  "copy.item": call({ item: id, path: writablePath }).returns<Item[], number>(),
  /** Without history, Trash and local paths. */
  "copy.project": call({ path: writablePath }).returns(),
};

export const exampleCalls = {
  /** Adds whatever the example project does not hold yet. */
  "example.fill": call({}).returns(),
};
