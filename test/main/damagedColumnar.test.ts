import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { ReckonError } from "../../core/base/errors";
import { Random } from "../../core/base/random";
import { sourceOfBytes } from "../../core/data/read/source";
import { tableFromRows } from "../../core/data/rows";
import { importTable } from "../../core/usecases/importTable";
import { writeTable } from "../../main/files/writeTable";
import { lacks, PYTHON } from "../support/peers";
import { scratchFolder } from "../support/scratch";

const { path } = scratchFolder();
const ROWS = 24;
const ROUNDS = 500;
/** These make a length huge or negative. The magic bytes at the start are left alone. */
const BYTES = [0x7f, 0xff, 0x80, 0x40, 0x0f, 0];

/** Each damaged copy is refused in words, or read: damage to a value or a name cannot be seen. */
async function expectQuickAnswers(name: string) {
  const whole = Uint8Array.from(readFileSync(path(name)));
  expect((await importTable(sourceOfBytes(name, whole), {})).table.rowCount).toBe(ROWS);
  const random = new Random(7);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = whole.slice();
    const at = 8 + random.below(bytes.length - 8);
    bytes[at] = BYTES[random.below(BYTES.length + 2)] ?? random.below(256);
    const place = `byte ${at} as ${bytes[at]}`;
    const answer = await importTable(sourceOfBytes(name, bytes), {}).catch((error: unknown) => {
      expect(error, place).toBeInstanceOf(ReckonError);
      refused++;
    });
    if (answer) expect(answer.table.rowCount, place).toBe(ROWS);
  }
  expect(refused).toBeGreaterThan(ROUNDS / 10);
}

it.each(["own.parquet", "own.arrow"])("one damaged byte in %s gets an answer", async (name) => {
  const rows = Array.from({ length: ROWS }, (_, row) => ({
    count: row % 5 ? row : null,
    town: ["Hull", "Cork", null][row % 3],
    day: `2024-01-${10 + (row % 9)}`,
  }));
  await writeTable(path(name), tableFromRows(rows));
  await expectQuickAnswers(name);
});

const WRITE = `
import sys, pyarrow as pa, pyarrow.parquet as pq
rows = range(${ROWS})
table = pa.table({
    "n": [r if r % 5 else None for r in rows],
    "town": pa.array([["Hull", "Cork", None][r % 3] for r in rows]).dictionary_encode(),
    "ok": [r % 3 == 0 for r in rows],
    "tags": [["a"] * (r % 3) for r in rows],
})
to = lambda name: sys.argv[1] + "/" + name
pq.write_table(table, to("plain.parquet"), compression="none", row_group_size=12)
pq.write_table(table, to("second.parquet"), compression="zstd", data_page_version="2.0", store_schema=False)
pq.write_table(table.select(["n"]), to("delta.parquet"), compression="lz4", use_dictionary=False,
               column_encoding="DELTA_BINARY_PACKED", store_schema=False)
for name, start, packing in [("lz4.arrow", pa.ipc.new_file, "lz4"), ("zstd.arrow", pa.ipc.new_file, "zstd"),
                             ("stream.arrow", pa.ipc.new_stream, None)]:
    with start(to(name), table.schema, options=pa.ipc.IpcWriteOptions(compression=packing)) as out:
        out.write_table(table, 12)
`;

describe.skipIf(lacks("python"))("written by pyarrow", () => {
  beforeAll(() => void execFileSync(PYTHON, ["-c", WRITE, path("")]));

  it.each([
    ...["plain.parquet", "second.parquet", "delta.parquet"],
    ...["lz4.arrow", "zstd.arrow", "stream.arrow"],
  ])("one damaged byte in %s gets an answer", expectQuickAnswers);
});
