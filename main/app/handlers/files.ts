import { type BrowserWindow, dialog } from "electron";
import { decodeText, START_BYTES } from "../../../core/data";
import { readText } from "../../files/readText";
import { startOf } from "../../files/startOf";
import { writeWhole } from "../../files/writeWhole";
import type { fileCalls } from "../../ipc/calls/shell";
import type { MainHandlers } from "../../ipc/gateway";
import {
  allowReading,
  allowWriting,
  describePath,
  readablePath,
  writablePath,
} from "../../ipc/grants";
import { asFileName, askToOpen, askToSave } from "../fileDialogs";

export function fileHandlers(frame: BrowserWindow): MainHandlers<typeof fileCalls> {
  return {
    async "files.chooseOpen"({ title, filters }) {
      const anyFile = { name: "All files", extensions: ["*"] };
      const path = await askToOpen(frame, { title, filters: [...filters, anyFile] });
      return path ? allowReading(path) : null;
    },
    async "files.chooseSave"({ title, name, filters }) {
      const path = await askToSave(frame, title, asFileName(name), filters);
      return path ? allowWriting(path) : null;
    },
    async "files.chooseFolder"({ title }) {
      const path = await askToOpen(frame, {
        title,
        properties: ["openDirectory", "createDirectory"],
      });
      return path ? allowWriting(path) : null;
    },
    async "files.confirm"({ path, write }) {
      const [allowed, allow] = write ? [writablePath, allowWriting] : [readablePath, allowReading];
      if (allowed.safeParse(path).success) return allow(path);
      const { response } = await dialog.showMessageBox(frame, {
        type: "question",
        message: `Let this project ${write ? "write to" : "read"} a file?`,
        detail: await describePath(path),
        buttons: [write ? "Write to the File" : "Read the File", "Cancel"],
        defaultId: write ? 1 : 0,
        cancelId: 1,
      });
      return response === 0 ? allow(path) : null;
    },
    "files.readStart": async ({ path }) => decodeText(await startOf(path, START_BYTES)),
    "files.readText": ({ path }) => readText(path),
    "files.write": ({ path, content }) => writeWhole(path, content),
  };
}
