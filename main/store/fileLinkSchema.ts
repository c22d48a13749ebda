import * as z from "zod/mini";

/** The state in which a ruleset keeps its link to a file. No copy takes it along. */
export const FILE_LINK = "file";

export const textForm = z.object({
  /** All but the first start with a byte order mark. */
  encoding: z.enum(["utf-8", "utf-8-bom", "utf-16le", "utf-16be"]),
  newline: z.enum(["\n", "\r\n", "\r"]),
});
export type TextForm = z.output<typeof textForm>;

export const linkAddress = z.object({
  path: z.string().check(z.maxLength(4096)),
  /** Random, so that no other project can pass for the one that the user allowed. */
  id: z.string().check(z.maxLength(100)),
});
export type LinkAddress = z.output<typeof linkAddress>;

export const fileLink = z.extend(linkAddress, {
  /** The last text that the ruleset and the file had in common, if they ever had one. */
  base: z.nullable(z.string()),
  form: textForm,
});
export type FileLink = z.output<typeof fileLink>;

/** States of the project: the random id of its link to a folder, and what the two last had. */
export const FOLDER_LINK = "folderLink";
export const FOLDER_BASE = "folderBase";
/** The project's latest exports, each with the id of its `item`. */
export const MADE_EXPORTS = "madeExports";
