import axe from "axe-core";
import type { App } from "./app";

/** What axe finds serious or critical in the window as it is now, in both themes. */
export async function seriousViolations({ page, setTheme }: Pick<App, "page" | "setTheme">) {
  await page.evaluate(axe.source);
  const found: string[] = [];
  for (const theme of ["dark", "light"] as const) {
    await setTheme(theme);
    const { violations } = await page.evaluate(() =>
      globalThis.axe.run({ resultTypes: ["violations"] }),
    );
    for (const { id, impact, nodes } of violations) {
      if (impact !== "serious" && impact !== "critical") continue;
      found.push(
        ...nodes.map(
          (node) => `${theme} ${id}: ${node.html.slice(0, 160)} ${node.any[0]?.message ?? ""}`,
        ),
      );
    }
  }
  return found;
}
