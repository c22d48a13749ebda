import { setImmediate } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import { type Content, Settling, type Table } from "../../core/data";
import type { Shelf } from "../../core/usecases";
import { Spool } from "./spool";

export function shelfOn(spool: Spool): Shelf {
  const fetch = (index: number): never => deserialize(spool.piece(index)) as never;
  return (data) => fetch.bind(undefined, spool.add(serialize(data)));
}

/** Takes in blocks that come only once, and gives `use` their rows, typed as one table's would be. */
export async function spoolBlocks<Result>(
  blocks: AsyncIterable<Table>,
  folder: string | undefined,
  use: (content: Content) => Promise<Result>,
): Promise<Result> {
  const [spool, settling] = [new Spool(folder), new Settling()];
  let last: Table | undefined;
  let relation: string | undefined;
  try {
    for await (const block of blocks) {
      if (last) spool.add(serialize(last));
      last = settling.add(block);
      relation ??= block.relation;
    }
    async function* again(): AsyncGenerator<Table> {
      for (const piece of spool.pieces()) {
        yield settling.settle(deserialize(piece) as Table);
        await setImmediate(); // lets a request to cancel arrive
      }
      if (last) yield settling.settle(last);
    }
    const { columns, hasDigits } = settling;
    return await use({ columns, hasDigits, relation, blocks: again });
  } finally {
    spool.close();
  }
}
