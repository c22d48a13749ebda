import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { app } from "electron";
import * as z from "zod";

const schema = z.object({
  /** Project files, the latest first. */
  recent: z.array(z.string()).catch([]),
  /** Where the last file dialog ended. */
  folder: z.string().catch(""),
  /** The files that each project's rulesets may follow. `real` is where `path` led at the time. */
  links: z
    .array(z.object({ project: z.string(), id: z.string(), path: z.string(), real: z.string() }))
    .catch([]),
  /** Each project's folder, with the source files that may be copied there (`real`) or not (null). */
  folders: z
    .array(
      z.object({
        project: z.string(),
        id: z.string(),
        path: z.string(),
        real: z.string(),
        sources: z.array(z.object({ path: z.string(), real: z.string().nullable() })),
      }),
    )
    .catch([]),
  theme: z.enum(["system", "light", "dark"]).catch("system"),
  size: z.tuple([z.int(), z.int()]).catch([1360, 860]),
});

export type Preferences = z.output<typeof schema>;

const file = (): string => join(app.getPath("userData"), "preferences.json");

/** What belongs to the user and not to a project. */
export function readPreferences(): Preferences {
  try {
    return schema.parse(JSON.parse(readFileSync(file(), "utf8")));
  } catch {
    return schema.parse({});
  }
}

export function updatePreferences(changes: Partial<Preferences>): void {
  try {
    mkdirSync(dirname(file()), { recursive: true });
    writeFileSync(`${file()}.tmp`, JSON.stringify({ ...readPreferences(), ...changes }));
    renameSync(`${file()}.tmp`, file());
  } catch (error) {
    console.error(error); // not worth stopping the user's work for
  }
}
