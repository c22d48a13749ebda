import { placed } from "../base";
import type {
  ByteSource,
  DataSet,
  OnProgress,
  Outcome,
  OutcomeSplit,
  ReadOptions,
  Table,
} from "../data";
import { outcomeOf, splitByOutcome } from "../data";
import { openData } from "./importTable";

/**
 * The outcome's rate or mean in each band of every other column. If `data` is some rows of `whole`,
 * that decides the classes, so that a filter cannot turn the bad rate into the good one.
 */
export async function splitData(
  data: Table | DataSet,
  wanted: Outcome,
  whole: Table | DataSet = data,
): Promise<OutcomeSplit> {
  const { classes, ...outcome } = await outcomeOf(whole, wanted);
  const { columns, ...overall } = await splitByOutcome(data, outcome);
  return { ...overall, ...(classes && { classes }), columns };
}

/** The same for a file, which is read in blocks. */
export async function splitSource(
  source: ByteSource,
  options: ReadOptions,
  wanted: Outcome,
  onProgress?: OnProgress,
): Promise<OutcomeSplit> {
  try {
    return await splitData(await openData(source, options, onProgress), wanted);
  } catch (error) {
    throw placed(error, { file: source.name });
  }
}
