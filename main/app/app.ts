// The entry point of the Electron app.
import { resolve } from "node:path";
import { app } from "electron";
import { serve } from "../editors/serve";
import { openGateway } from "../ipc/gateway";
import { appHandlers } from "./handlers/app";
import { fileHandlers } from "./handlers/files";
import { folderHandlers } from "./handlers/folder";
import { itemHandlers } from "./handlers/items";
import { linkedHandlers } from "./handlers/linked";
import { projectHandlers } from "./handlers/project";
import { lockDown, prepareLockDown } from "./lockDown";
import { MainWindow } from "./mainWindow";
import { setMenu } from "./menu";
import { Workspace } from "./workspace";

/** The command line without its flags. Unpackaged, the first argument is the app's own folder. */
function wordsGiven(): string[] {
  const words = process.argv.slice(1).filter((word) => !word.startsWith("-"));
  return words.slice(process.defaultApp ? 1 : 0);
}

async function start(files: string[]): Promise<void> {
  let openFiles = (paths: string[]): void => void files.push(...paths);
  app.on("open-file", (event, path) => {
    event.preventDefault();
    openFiles([path]);
  });
  app.on("second-instance", (_event, _argv, _folder, paths) => openFiles(paths as string[]));
  prepareLockDown();

  await app.whenReady();
  lockDown();
  const window = new MainWindow();
  const workspace = new Workspace(window);
  const handlers = {
    ...appHandlers(window, workspace),
    ...projectHandlers(window.frame, workspace),
    ...fileHandlers(window.frame),
    ...folderHandlers(window.frame, workspace),
    ...itemHandlers(workspace),
    ...linkedHandlers(window.frame, workspace),
  };
  openGateway(window.frame.webContents, handlers, () => workspace.jobs);
  setMenu([], window, workspace);
  workspace.launch(files);

  openFiles = (paths) => {
    if (window.frame.isMinimized()) window.frame.restore();
    window.frame.focus();
    void workspace.openFiles(paths);
  };
  window.frame.on("close", (event) => {
    event.preventDefault();
    void workspace.close().then((isClosed) => isClosed && window.frame.destroy());
  });
  app.on("window-all-closed", () => app.quit());
}

const words = wordsGiven();
// Chromium starts only once this module has run, so an editor is served without a display.
if (words[0] === "lsp" || words[0] === "dap") await serve(words[0]);

const files = words.map((path) => resolve(path));
if (app.requestSingleInstanceLock(files)) void start(files);
else app.quit();
