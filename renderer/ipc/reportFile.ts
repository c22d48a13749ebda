import type { ChosenFile } from "../../main/ipc/grants";
import { call } from "./gateway";

/** Asks where to save the report of an item. */
export function chooseReportFile(name: string): Promise<ChosenFile | null> {
  const filters = [{ name: "Web page", extensions: ["html"] }];
  return call("files.chooseSave", { title: "Save Report", name: `${name} report.html`, filters });
}
