import { expect, test } from "vitest";
import type { VersionInfo } from "../../../../main/store/types";
import { titleOf } from "../../../../renderer/features/rules/history/versionTime";

test("versions of one minute are told apart by their seconds", () => {
  const versions = [17, 43, 60 + 37].map(
    (seconds, id) => ({ id, createdAt: Date.UTC(2025, 0, 2, 9, 0, seconds) }) as VersionInfo,
  );
  const [first, second, alone] = versions.map((each) => titleOf(each, versions));
  expect(first).toContain("17");
  expect(second).toContain("43");
  expect(alone).not.toContain("37");
});
