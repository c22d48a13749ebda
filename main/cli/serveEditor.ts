import type { Protocol, serve } from "../editors/serve";

/** The servers lie beside the command's script, so that no other command reads them. */
export async function serveEditor(protocol: Protocol): Promise<never> {
  const { importModule } = await import("../files/importModule");
  const editors = await importModule(new URL("./editors.js", import.meta.url).href);
  return (editors as { serve: typeof serve }).serve(protocol);
}
