import { type DataHandlers, openTable } from "./openTables";

export const formulaHandlers: DataHandlers<"data.formula"> = {
  async "data.formula"({ version, text }, context) {
    const { previewFormula } = await import("../../../../core/usecases/previewFormula");
    return previewFormula(await openTable(context, version), text);
  },
};
