// A project as its folder has it, in memory.
import type * as z from "zod";
import type { Table } from "../../core/data";
import type { Evaluation, Model, Run } from "../../core/learning";
import type { TestCase } from "../../core/rules";
import type { Renames } from "../store/renamesSchema";
import type { ItemKind } from "../store/types";
import type {
  agentSchema,
  Export,
  Saved,
  setupSchema,
  spikingSchema,
  tableSchema,
  trainingSchema,
} from "./folderSchema";

/** Large parts are read when they are asked for, one at a time. */
export type Lazy<Value> = () => Promise<Value>;

export interface Rows extends Table {
  renames?: Renames;
  /** If rules made them. */
  ran?: { startedAt: number; isRowByRow: boolean };
}

export interface Trained {
  model: Model;
  /** The `item` and `version` of its tables are 0. */
  run?: Run;
  evaluation?: Evaluation | null;
}

interface Named<Kind extends ItemKind, Schema> {
  kind: Kind;
  name: string;
  /** Its files' name without their endings, once it has files. */
  stem?: string;
  /** Paths in it are as in the folder: relative, with slashes. */
  spec: Omit<z.output<Schema>, "name">;
  /** Of a table or a model: what has changed since it was made. See `lock.ts`. */
  changed?: string[];
}

export interface FolderTable extends Named<"table", typeof tableSchema> {
  sql?: string;
  /** Absent until it is built. */
  rows?: Lazy<Rows>;
}

export interface FolderModel extends Named<"model", typeof trainingSchema> {
  /** Absent until it is built. */
  trained?: Lazy<Trained>;
  /** The rows that it was trained and judged on, where their table has changed or is gone. */
  kept: { data?: Lazy<Rows>; test?: Lazy<Rows> };
}

export interface FolderRuleset extends Named<"ruleset", typeof setupSchema> {
  text: string;
  cases: TestCase[];
}

interface FolderSpiking extends Named<"spiking", typeof spikingSchema> {
  /** A network's file, as it was typed. */
  text?: string;
}

export type FolderItem =
  FolderTable | FolderModel | FolderRuleset | FolderSpiking | Named<"agent", typeof agentSchema>;

export interface FolderProject {
  items: FolderItem[];
  exports?: Export[];
  saved?: Saved;
  /** Source files to copy into the folder: from their path there to the one that they have now. */
  copies?: Map<string, string>;
}

export interface Reference {
  kind: ItemKind;
  name: string;
}

/** Tells an item from all others in a project. */
export const keyOf = ({ kind, name }: Reference): string => `${kind} ${name}`;

export function itemIn<Kind extends ItemKind>(
  { items }: FolderProject,
  kind: Kind,
  name: string | undefined,
): Extract<FolderItem, { kind: Kind }> | undefined {
  return items.find((item) => item.kind === kind && item.name === name) as never;
}

/** Whether a build may make it. Otherwise its rows, or its weights, exist nowhere else. */
export function isMade(item: FolderItem): boolean {
  if (item.kind === "model") return item.spec.table !== undefined && !item.spec.keep;
  if (item.kind !== "table") return false;
  const { file, from, rules, model, keep, edited } = item.spec;
  return (file ?? from ?? item.sql ?? rules ?? model) !== undefined && !keep && !edited;
}

/** Without what is undefined or empty, which a file leaves out. */
export function tidy<Value extends object>(value: Value): Value {
  const isEmpty = (part: unknown): boolean =>
    part === undefined ||
    (typeof part === "object" && part !== null && Object.values(part).every(isUndefined));
  return Object.fromEntries(Object.entries(value).filter(([, part]) => !isEmpty(part))) as Value;
}

const isUndefined = (value: unknown): boolean => value === undefined;
