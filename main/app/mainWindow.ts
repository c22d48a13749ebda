import { fileURLToPath } from "node:url";
import { BrowserWindow, dialog, nativeTheme, screen } from "electron";
import { CHANNELS } from "../ipc/channels";
import type { WindowEvent } from "../ipc/contract";
import { PAGE_URL } from "./lockDown";
import { readPreferences, updatePreferences } from "./preferences";

const FLUSH_TIMEOUT_MS = 3000;

/** The app's one window. */
export class MainWindow {
  readonly frame: BrowserWindow;
  private onFlushed: ((failure?: string) => void)[] = [];

  constructor() {
    const { size, theme } = readPreferences();
    nativeTheme.themeSource = theme;
    const room = screen.getPrimaryDisplay().workAreaSize;
    this.frame = new BrowserWindow({
      title: "Reckon",
      width: Math.min(size[0], room.width),
      height: Math.min(size[1], room.height),
      minWidth: 900,
      minHeight: 600,
      icon: fileURLToPath(new URL("../resources/icon.png", import.meta.url)),
      backgroundColor: nativeTheme.shouldUseDarkColors ? "#17181c" : "#ffffff",
      webPreferences: {
        preload: fileURLToPath(new URL("./preload.cjs", import.meta.url)),
        sandbox: true,
        contextIsolation: true,
        spellcheck: false,
      },
    });
    this.frame.on("close", () => {
      const { width, height } = this.frame.getNormalBounds();
      updatePreferences({ size: [width, height] });
    });
  }

  onCrash(listener: () => void): void {
    this.frame.webContents.on("render-process-gone", (_, { reason }) => {
      // Chromium has not finished with the dead page yet.
      if (reason !== "clean-exit") setTimeout(listener, 100);
    });
  }

  /** Starts the page afresh, which is also how it changes project. */
  load(): void {
    // A load fails only when a newer one replaces it or the window closes.
    if (!this.frame.isDestroyed()) this.frame.loadURL(PAGE_URL).catch(() => {});
  }

  send(event: WindowEvent): void {
    if (!this.frame.isDestroyed()) this.frame.webContents.send(CHANNELS.event, event);
  }

  /**
   * Has the page save its pending edits, and gives the reason if it could not. A page that hangs is
   * not waited for.
   */
  async flush(): Promise<string | undefined> {
    if (this.frame.isDestroyed() || this.frame.webContents.isLoading()) return undefined;
    return new Promise((resolve) => {
      this.onFlushed.push(resolve);
      setTimeout(resolve, FLUSH_TIMEOUT_MS);
      this.send({ type: "flush" });
    });
  }

  flushed(failure?: string): void {
    for (const resolve of this.onFlushed.splice(0)) resolve(failure);
  }

  /** Whether the page may go: its edits are saved, or the user gives them up. */
  async mayLeave(): Promise<boolean> {
    const failure = await this.flush();
    if (failure === undefined) return true;
    const { response } = await dialog.showMessageBox(this.frame, {
      type: "warning",
      message: "Your latest edits are not saved.",
      detail: failure,
      buttons: ["Keep the Project Open", "Discard the Edits"],
      defaultId: 0,
      cancelId: 0,
    });
    return response === 1;
  }
}
