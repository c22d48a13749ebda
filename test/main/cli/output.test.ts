import { expect, test } from "vitest";
import { notice } from "../../../core/base/notices";
import { formatTable } from "../../../main/cli/output";
import { wordNotice } from "../../../main/cli/remedies";

test("a table lines up by the room that a terminal gives each character", () => {
  const rows = [
    ["東京都", 14],
    ["Que\u0301bec", 9],
    ["ｶﾅ", 120],
  ];
  expect(formatTable(["都市", "n"], rows).split("\n")).toEqual([
    "都市      n",
    "東京都   14",
    "Que\u0301bec    9",
    "ｶﾅ      120",
  ]);
});

test("remedies are worded as flags that a shell takes as they stand", () => {
  const remedies = [
    { text: "Check it." },
    { text: "Leave it out.", options: { ignore: ["cost in $"] } },
    { text: "Raise the limit.", options: { maxSteps: null } },
  ];
  expect(wordNotice(notice("odd", "It is odd.", { file: "a.csv", line: 2, remedies }))).toBe(
    "a.csv, line 2: It is odd. Check it. Leave it out (--ignore 'cost in $'). Raise the limit (--max-steps).",
  );
});
