export const ITEM_KINDS = ["table", "model", "ruleset", "spiking", "agent"] as const;
export type ItemKind = (typeof ITEM_KINDS)[number];

/** A named thing in the project's sidebar. Its content is a history of immutable versions. */
export interface Item {
  id: number;
  kind: ItemKind;
  name: string;
  /** The id of the current version. */
  version: number;
  caption: string;
}

export interface TrashedItem extends Item {
  /** Milliseconds since 1970. */
  deletedAt: number;
}

export interface ItemLists {
  items: Item[];
  trash: TrashedItem[];
  /** The tables that were made from something that has changed since. */
  stale: number[];
}

/** The store has rewritten a state, to follow a rename. */
export interface StateChange {
  item: number;
  key: string;
  value: unknown;
}

export interface VersionInfo {
  id: number;
  item: number;
  /** The version that this one was made from, which is where undo leads. */
  parent: number | null;
  /** Milliseconds since 1970. */
  createdAt: number;
  /** What made this version, such as "Imported". */
  note: string;
  /** A few words for the sidebar, such as "344 rows". */
  caption: string;
  /** The name that the user gave it, or nothing. */
  label: string;
  /** Its `KEEPING_USES`, separated by spaces. A version with a label or a use is never replaced. */
  keptFor: string;
}

export const KEEPING_USES = ["run", "tested", "exported"] as const;
export type KeepingUse = (typeof KEEPING_USES)[number];

/** A large array that was taken out of a body at `path` and is kept as `count` chunks. */
export interface StoredArray {
  path: (string | number)[];
  type: string;
  count: number;
}

/** A version that another was made from. The project keeps it for as long as that other. */
export interface Source {
  /** What it served as, such as "rows". A version has one source for each role. */
  role: string;
  version: number;
}

/** With a number after it, the role of each table that a recipe read. */
export const RECIPE_SOURCE = "source ";

/** Starts the role of a source that stands in for an earlier version, which a sent copy or a folder left out. */
export const SUPERSEDED = "before ";

export interface SourceInfo extends Source {
  /** As it is now, or was last. */
  item: Item;
  status: "current" | "changed" | "deleted";
}

/** An edge of the project's graph. */
export interface Use {
  user: Item;
  used: number;
  /** If it is one column of that table. */
  column?: string;
  /** Completes a sentence about the user, as in "runs over it". */
  how: string;
  /** False if the user was made from it, and works without it. */
  isNeeded: boolean;
}

/** The whole graph, from the files that items read. */
export interface Lineage {
  items: Item[];
  uses: Use[];
  files: { user: number; path: string }[];
  /** Where `user` was made from `used`, and of those, where that has changed since. */
  made: { user: number; used: number }[];
  changed: { user: number; used: number }[];
}

/** What a version holds. `chunks` lists the chunks of `arrays`, one array after another. */
export interface Content {
  body: unknown;
  note?: string;
  caption?: string;
  arrays?: StoredArray[];
  chunks?: number[];
  /** By default, those of the version before. */
  sources?: Source[];
}

export type Version = VersionInfo & Required<Content>;

export interface SaveOptions {
  /** Refuses the save unless this is still the current version. */
  base?: number;
  /**
   * Replaces the current version if it has the same note and was begun in the last minutes,
   * unless something refers to it.
   */
  coalesce?: boolean;
  /** What was made from the version before stays up to date. */
  meansTheSame?: boolean;
}
