import { effectScope } from "vue";
import { type Session, useSession } from "../../../ipc/work";
import { usePlugins } from "../../runs/plugins/plugins";

let session: Session | undefined;

/** The one process that checks text for every editor, so that typing never waits for it. */
export function languageService(): Session {
  return (session ??= effectScope(true).run(useSession)!);
}

/** A text with what the checker needs beside it. */
export function sourceOf(text: string): { text: string; engines: string[] } {
  return { text, engines: usePlugins().engines };
}
