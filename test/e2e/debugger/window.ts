import { afterAll, afterEach, expect } from "vitest";
import { scratchFolder } from "../../support/scratch";
import { seriousViolations } from "../accessibility";
import { launchEmpty } from "../app";
import { driverOf } from "./driver";
import { textOf } from "./shown";

/**
 * The smallest window, on an empty project, for the tests of one file. Await it at the top level.
 * No test may leave an error in the page's log. `topic` starts the names of the screenshots.
 */
export async function openWindow(topic: string) {
  const scratch = scratchFolder();
  const app = await launchEmpty(scratch.folder);
  afterEach(() => expect(app.errors.splice(0)).toEqual([]));
  afterAll(() => app.quit());
  await app.resize(1024, 700);
  const user = driverOf(app);
  return {
    app,
    user,
    scratch,
    shownIn: (pane: string) => textOf(user.pane(pane)),
    /** Holds what is on show to axe, in both themes. */
    async look(name: string) {
      await app.screenshots(`${topic}-${name}`);
      expect.soft(await seriousViolations(app)).toEqual([]);
    },
  };
}
