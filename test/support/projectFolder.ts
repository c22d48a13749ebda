import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fromStore, sourceFilesIn } from "../../main/folder/fromStore";
import { intoStore } from "../../main/folder/intoStore";
import { readFolder } from "../../main/folder/readFolder";
import { writeFolder } from "../../main/folder/writeFolder";
import { Project } from "./project";

export async function writeAsFolder({ store }: Project, path: string) {
  const context = { store, remember: async (_, __, make) => make() };
  return writeFolder(path, await fromStore(context, path, await sourceFilesIn(store)));
}

export async function openFolder(path: string, projectFile: string) {
  const project = new Project(projectFile);
  return { project, notices: await intoStore(project.store, await readFolder(path), path) };
}

/** The text of each file, by its path in the folder. */
export function filesIn(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => statSync(join(folder, file)).isFile())
    .sort();
  return Object.fromEntries(
    files.map((file) => [file.replaceAll("\\", "/"), readFileSync(join(folder, file), "utf8")]),
  );
}
