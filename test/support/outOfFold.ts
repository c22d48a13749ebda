import { predictOutOfFold } from "../../core/usecases";

/** The scores and notices of a table, which is one block. */
export async function outOfFold(...given: Parameters<typeof predictOutOfFold>) {
  const scoring = predictOutOfFold(...given);
  const { scores } = (await scoring.blocks().next()).value as { scores: Float64Array };
  return { scores, notices: scoring.notices() };
}
