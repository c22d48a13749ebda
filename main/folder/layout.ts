// Where each part of a project lies in its folder.
import type { ItemKind } from "../store/types";
import { type FolderItem, isMade } from "./project";

export const MANIFEST = "reckon.json";
export const LOCK = "reckon.lock";
export const DATA = "data";
export const EXPORTS = "exports";
/** What a build can always make again. */
export const BUILT = "built";

export const FOLDERS = {
  table: "tables",
  model: "models",
  ruleset: "rules",
  spiking: "spiking",
  agent: "agents",
} satisfies Record<ItemKind, string>;

/** Any of an item's files shows that there is one. */
export const ENDINGS = {
  table: { spec: ".table.json", sql: ".sql", rows: ".rows.jsonl" },
  model: {
    spec: ".training.json",
    model: ".model.json",
    report: ".report.json",
    data: ".rows.jsonl",
    test: ".test.jsonl",
  },
  ruleset: { spec: ".setup.json", text: ".arl", cases: ".cases.json" },
  spiking: { spec: ".spiking.json", text: ".network.json" },
  agent: { spec: ".agent.json" },
} satisfies Record<ItemKind, object>;

type Files<Kind extends ItemKind> = Record<keyof (typeof ENDINGS)[Kind] | "spec", string>;

export function filesOf<Kind extends ItemKind>(item: { kind: Kind; stem?: string }): Files<Kind> {
  const paths = Object.entries<string>(ENDINGS[item.kind]).map(([part, ending]) => [
    part,
    `${FOLDERS[item.kind]}/${item.stem}${ending}`,
  ]);
  return Object.fromEntries(paths) as Files<Kind>;
}

export const builtRowsOf = ({ stem }: FolderItem): string =>
  `${BUILT}/${stem}${ENDINGS.table.rows}`;

/** The file that holds what other items use of this one. */
export function contentFileOf(item: FolderItem): string {
  if (item.kind === "table") return isMade(item) ? builtRowsOf(item) : filesOf(item).rows;
  if (item.kind === "model") return filesOf(item).model;
  return item.kind === "ruleset" ? filesOf(item).text : filesOf(item).spec;
}

const LONGEST_STEM = 48; // of at most four bytes each
const DEVICE = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])$/i;

/** Whether a file's name, which has no folder, is fit for every system and not hidden. */
export const isPortable = (file: string): boolean =>
  /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]{0,99}\.\w+$/u.test(file) && !DEVICE.test(file.split(".")[0]);

/** As a file system that ignores case and the forms of accents compares names. */
export const folded = (name: string): string => name.normalize("NFD").toUpperCase().toLowerCase();

/** A name that Windows, macOS and Linux all take, and that is not yet `taken`. It is added to those. */
export function claimStem(name: string, taken: Set<string>, ending = ""): string {
  const plain = name.normalize("NFC").replace(/[^\p{L}\p{M}\p{N} _-]+/gu, "-");
  const short = [...plain].slice(0, LONGEST_STEM).join("");
  const safe = short.replace(/^[ -]+|[ -]+$/g, "").replace(DEVICE, "$&_") || "item";
  let stem = safe;
  for (let copy = 2; taken.has(folded(stem + ending)); copy++) stem = `${safe}-${copy}`;
  taken.add(folded(stem + ending));
  return stem;
}
