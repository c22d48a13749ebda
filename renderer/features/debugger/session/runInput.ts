import type { RunSetup } from "../../../../main/ipc/runSetupSchema";
import { flushEdits } from "../../../project/autosave";
import { usePlugins } from "../../runs/plugins/plugins";
import { useRunSetup } from "../../runs/setup/runSetup";

interface RunInput {
  text: string;
  plugins: string[];
  setup: RunSetup;
  startedAt: number;
}

/** What Run would run; with `table`, over that table. */
export async function runInputOf(ruleset: number, text: string, table?: number): Promise<RunInput> {
  const { state, loaded } = useRunSetup(ruleset);
  await Promise.all([loaded, flushEdits()]);
  const setup: RunSetup =
    table === undefined ? state.value : { ...state.value, mode: "table", table };
  return { text, setup, plugins: usePlugins().paths, startedAt: Date.now() };
}
