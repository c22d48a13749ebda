import { basename } from "node:path";
import { parseExactJson, ReckonError } from "../../../../core/base";
import { casesFromJson, isCaseList, type TestCase } from "../../../../core/rules";
import type { TestRequest } from "../../../../core/usecases";
import { readText } from "../../../files/readText";
import type { Cases } from "../../../ipc/debugSchema";
import type { StoreClient } from "../../../store/protocol";
import type { Source } from "../../../store/types";
import { loadRequest } from "../runs/loadRequest";

/** A saved case has all that it needs. A table's cases take their facts and other inputs from the set-up. */
export async function loadTests(
  store: StoreClient,
  input: Parameters<typeof loadRequest>[1],
  cases: Cases,
): Promise<TestRequest & { sources: Source[] }> {
  const setup = Array.isArray(cases)
    ? { ...input.setup, mode: "once" as const, inputs: [], facts: [] }
    : { ...input.setup, mode: "table" as const, table: cases.table, everyRow: undefined };
  const { request, sources } = await loadRequest(store, { ...input, setup });
  const { source, models, tables, plugins, set, facts, now, seed, maxSteps, rows } = request;
  const shared = { source, models, tables, plugins, set, facts, now, seed, maxSteps };
  return { ...shared, sources, cases: Array.isArray(cases) ? cases : rows! };
}

export async function readCases(path: string): Promise<TestCase[]> {
  const file = basename(path);
  const text = await readText(path);
  let json: unknown;
  try {
    json = parseExactJson(text);
  } catch (error) {
    const hint = "Mend it in a text editor, and import it again.";
    throw new ReckonError(`It cannot be read as JSON: ${(error as Error).message}.`, {
      file,
      hint,
    });
  }
  if (!isCaseList(json)) {
    const hint = "Cases are [{name, set, facts, expect}]. Import a table of cases as data.";
    throw new ReckonError("It is not a list of cases.", { file, hint });
  }
  const cases = casesFromJson(json, file);
  return json.map((_, row) => cases.at(row));
}
