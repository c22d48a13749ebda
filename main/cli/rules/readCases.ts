import { type Notice, tryParseJson } from "../../../core/base";
import type { Table } from "../../../core/data";
import { isCaseList, type Ruleset } from "../../../core/rules";
import { readText } from "../../files/readText";
import type { DataFlags } from "../dataOptions";
import { readFor } from "./runOptions";

/** Test cases, from a table or a list in JSON. */
export async function readCases(
  path: string,
  ruleset: Ruleset,
  flags: DataFlags,
  notices: Notice[],
): Promise<Table | unknown[]> {
  // What is not JSON is left to the table reader, which says where the fault is.
  const json = /\.json$/i.test(path) ? tryParseJson(await readText(path)) : undefined;
  if (isCaseList(json)) return json;
  const columns = [...ruleset.inputs, ...ruleset.outputs].map((index) => ruleset.variables[index]);
  return readFor(columns, path, flags, notices);
}
