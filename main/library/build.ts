import { refuseUnknown, type WithWarnings, withWarnings } from "../../core/base";
import type { BuildOptions, BuildResult } from "../folder/build/buildFolder";
import { checkedText } from "./arguments";

/** Remakes what is out of date in a project's folder. Look at `ok`: a step that fails throws nothing. */
export async function buildFolder(
  path: string,
  options: BuildOptions = {},
): Promise<WithWarnings<BuildResult>> {
  refuseUnknown(options, ["force", "allow", "plugins", "seconds", "signal", "onStart"]);
  const { buildFolder: build } = await import("../folder/build/buildFolder");
  return withWarnings(await build(checkedText(path, "A folder's path"), options));
}
