import type { ChosenFile } from "../../main/ipc/grants";
import { showToast } from "../ui/toasts";
import { call } from "./gateway";

/** Asks where to save, writes the file and says so. `name` suggests the name and the extension. */
export async function saveFile(
  title: string,
  name: string,
  content: string | Uint8Array<ArrayBuffer> | ((path: string) => Promise<void>),
): Promise<boolean> {
  const extension = name.slice(name.lastIndexOf(".") + 1);
  const filters = [{ name: `${extension.toUpperCase()} files`, extensions: [extension] }];
  const file = await call("files.chooseSave", { title, name, filters });
  if (!file) return false;
  if (typeof content === "function") await content(file.path);
  else await call("files.write", { path: file.path, content });
  showToast(`Saved ${file.name}`);
  return true;
}

/** Asks where to save the report of an item. */
export function chooseReportFile(name: string): Promise<ChosenFile | null> {
  const filters = [{ name: "Web page", extensions: ["html"] }];
  return call("files.chooseSave", { title: "Save Report", name: `${name} report.html`, filters });
}
