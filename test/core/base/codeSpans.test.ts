import { expect, test } from "vitest";
import { splitAtCode } from "../../../core/base/codeSpans";

test.each([
  "age > 18",
  "`Annual income` > 30000",
  "30000 < `Annual income`",
  "`Owns home`",
  "not (`a b` + o.`c d` >= max(`e f`, 1))",
  '`cost (€)` == "a ` b"',
])("finds %s in a sentence", (code) => {
  expect(splitAtCode(`R did not fire: \`${code}\` is false, and \`${code}\` fails.`)).toEqual([
    "R did not fire: ",
    code,
    " is false, and ",
    code,
    " fails.",
  ]);
});

test("leaves a lone backquote in a value as text", () => {
  expect(splitAtCode('`x == y` is false, because x is "`".')).toEqual([
    "",
    "x == y",
    ' is false, because x is "`".',
  ]);
});
