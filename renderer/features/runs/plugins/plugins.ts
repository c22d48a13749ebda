import { defineStore } from "pinia";
import { computed, shallowRef } from "vue";
import type { ChosenFile } from "../../../../main/ipc/grants";
import { startJob } from "../../../ipc/work";
import { openDialog } from "../../../ui/dialogs";

interface LoadedPlugin extends ChosenFile {
  functions: string[];
  engines: string[];
}

/** The plug-ins that the user has loaded. They are code, so the project never remembers them. */
export const usePlugins = defineStore("plugins", () => {
  const loaded = shallowRef<LoadedPlugin[]>([]);
  const paths = computed(() => loaded.value.map(({ path }) => path));
  const engines = computed(() => loaded.value.flatMap((plugin) => plugin.engines));

  /** Loads it beside the others, so that a clash of names shows at once. */
  async function load(file: ChosenFile): Promise<void> {
    const others = loaded.value.filter(({ path }) => path !== file.path);
    const plugins = [...others.map(({ path }) => path), file.path];
    const title = `Loading ${file.name}`;
    const all = await startJob("runs.inspectPlugins", { plugins }, { title }).result;
    const own = (kind: "functions" | "engines"): string[] =>
      all[kind].filter((name) => !others.some((other) => other[kind].includes(name)));
    loaded.value = [...others, { ...file, functions: own("functions"), engines: own("engines") }];
  }

  function unload(path: string): void {
    loaded.value = loaded.value.filter((plugin) => plugin.path !== path);
  }

  async function manage(): Promise<void> {
    await openDialog((await import("./PluginsDialog.vue")).default, {});
  }

  return { loaded, paths, engines, load, unload, manage };
});
