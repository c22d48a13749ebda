import { describe, expect, it } from "vitest";
import { type BlockOptions, openSource } from "../../../core/data/dataSet";
import { sourceOfText } from "../../../core/data/read/source";
import { tableToRows } from "../../../core/data/rows";

const upTo = (count: number) => Array.from({ length: count }, (_, row) => row);

/** The numbers in the first `most` blocks of a file that counts to `count`. */
async function blocksOf(count: number, options: BlockOptions, most = Infinity) {
  const lines = upTo(count).map((row) => `${row},w${row}`);
  const data = await openSource(sourceOfText(["n,t", ...lines].join("\n")), {});
  const blocks: number[][] = [];
  for await (const block of data.blocks(options)) {
    const rows = tableToRows(block);
    expect(rows.every(({ n, t }) => t === `w${n}`)).toBe(true);
    if (blocks.push(rows.map(({ n }) => n as number)) === most) break;
  }
  return blocks;
}

describe("blocks", () => {
  it("have the asked size, and wrap", async () => {
    expect(await blocksOf(5, { rows: 3, wrap: true }, 3)).toEqual([
      [0, 1, 2],
      [3, 4],
      [0, 1, 2],
    ]);
  });

  it.each([undefined, 9000])("mix the whole file, with piles of %s cells", async (pileCells) => {
    const blocks = await blocksOf(20_500, { rows: 1000, seed: 1, pileCells });
    expect(blocks.map(({ length }) => length)).toEqual([...upTo(20).fill(1000), 500]);
    expect(blocks.flat().sort((a, b) => a - b)).toEqual(upTo(20_500));
    for (const block of blocks) {
      const early = block.filter((n) => n < 10_250).length / block.length;
      expect(Math.abs(early - 0.5)).toBeLessThan(0.1);
    }
  });

  it("are shuffled alike by one seed, and anew on each round", async () => {
    const rounds = (seed: number) => blocksOf(40, { rows: 20, seed, wrap: true, pileCells: 1 }, 4);
    const first = await rounds(1);
    expect(await rounds(1)).toEqual(first);
    expect(await rounds(2)).not.toEqual(first);
    expect(first[2].toSorted()).not.toEqual(first[0].toSorted());
  });
});
