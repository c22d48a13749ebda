import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf, ReckonError } from "../../core/base";
import { type Extensions, gatherPlugins } from "../../core/rules";
import { rethrowFor } from "./fileError";

/** Runs the code in these modules. Only for files that the user has just named or agreed to. */
export async function loadPlugins(paths: readonly string[]): Promise<Extensions> {
  const modules: [string, object][] = [];
  for (const path of paths) modules.push([path, await importPlugin(path)]);
  return gatherPlugins(modules);
}

async function importPlugin(file: string): Promise<object> {
  const { stat } = await import("node:fs/promises");
  const { mtimeMs } = await stat(file).catch(rethrowFor(file));
  try {
    // The time makes a process that lives on load a file again once it has been edited.
    const url = `${pathToFileURL(resolve(file)).href}?changed=${mtimeMs}`;
    const { importModule } = await import("./importModule"); // a file to read, which few runs need
    return (await importModule(url)) as object;
  } catch (error) {
    throw new ReckonError(`The plug-in could not be loaded: ${messageOf(error)}`, {
      file,
      code: "plugin",
      hint: "A plug-in is a JavaScript module, usually with a name that ends in .mjs.",
    });
  }
}
