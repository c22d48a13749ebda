import type { Component } from "vue";
import type { ChosenFile } from "../../main/ipc/grants";
import type { Item, ItemKind } from "../../main/store/types";
import type { Command } from "./commands";

/** What can be shown in a tab. Its component gets the tab's props, and `item` if it has one. */
export interface Page {
  icon: Component;
  /** Use `defineAsyncComponent`, so that a feature costs nothing until it is opened. */
  view: Component;
}

/** A part of the sidebar. Its items open in the page that is named like their kind. */
export interface Section {
  kind: ItemKind;
  title: string;
  /** The ids of the commands behind its + button. The first shows while it is empty. */
  add: string[];
  /** Asks where an item will run and exports it: from its menu, and from the start page. */
  deploy?(item: Item): unknown;
  /** Entries for an item's menu, beside Rename, Duplicate and Delete. */
  actions?(item: Item): { title: string; run(): unknown }[];
  /** A small sign after an item's name. */
  mark?(item: Item): { icon: Component; title: string; isWarning: boolean } | undefined;
}

export interface FileOpener {
  /** Of several that accept a file, the highest score opens it. 0 declines. */
  score(file: ChosenFile): number | Promise<number>;
  open(file: ChosenFile): unknown;
}

/** The default export of each `features/NAME/feature.ts`. The shell finds them by that name. */
export interface Feature {
  section?: Section;
  pages?: Record<string, Page>;
  /** Commands that are always there. A view adds its own with `useCommands`. */
  commands?: Command[];
  /** For files that are dropped on the window or given to `reckon open`. */
  opener?: FileOpener;
  /** Starts what goes on for as long as a project is open. */
  start?(): void;
}
