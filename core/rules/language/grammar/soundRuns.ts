import { ExternalTokenizer, type InputStream } from "@lezer/lr";

/** The text from a token's start on: `peek` gives −1 past its end. */
export type Ahead = Pick<InputStream, "peek">;

/** Finds none, so that an editor's tree has every token. `parse/soundRules.ts` stands in for it. */
export const soundRuns = new ExternalTokenizer(() => undefined);
