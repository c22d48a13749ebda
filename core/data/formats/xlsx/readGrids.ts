import { ReckonError } from "../../../base";
import type { ByteSource } from "../../read/source";
import { openZip } from "../zip";
import { Archive } from "./archive";
import { Cells } from "./cells";
import { readWorkbook } from "./workbook";

/** A sheet's cells as they stand, without a header, types or any cleaning. */
interface Grid {
  name: string;
  rows: { line: number; cells: (string | number | null)[] }[];
}

const FIRST_ROWS = 30;

/** The sheets of a workbook that are wanted, which their first rows decide. */
export async function readGrids(
  source: ByteSource,
  isWanted: (start: Grid) => boolean,
): Promise<Grid[]> {
  const archive = new Archive(await openZip(source));
  const workbook = await readWorkbook(archive);
  const grids: Grid[] = [];
  for (const { name, path } of workbook.sheets) {
    const gridOf = ({ rows }: Cells): Grid => ({
      name,
      rows: rows.map(({ line, cells }) => ({
        line,
        cells: cells.map((cell) => (cell === undefined ? "#N/A" : cell)),
      })),
    });
    const start = await Cells.read(archive, workbook, path, { enoughRows: FIRST_ROWS });
    if (!isWanted(gridOf(start))) continue;
    const cells = await Cells.read(archive, workbook, path, {});
    if (cells.uncalculated.length > 0) {
      throw new ReckonError(`A formula on the sheet ${name} has no saved result.`, {
        code: "unsaved-formula",
        line: cells.uncalculated[0],
        hint: "Open the workbook in a spreadsheet and save it. To type a cell that starts with =, put an apostrophe first.",
      });
    }
    grids.push(gridOf(cells));
  }
  return grids;
}
