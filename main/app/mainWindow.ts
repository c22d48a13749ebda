import { fileURLToPath } from "node:url";
import { BrowserWindow, nativeTheme } from "electron";
import { CHANNELS } from "../ipc/channels";
import type { WindowEvent } from "../ipc/contract";
import { PAGE_URL } from "./lockDown";
import { readPreferences, updatePreferences } from "./preferences";

const FLUSH_TIMEOUT_MS = 3000;

/** The app's one window. */
export class MainWindow {
  readonly frame: BrowserWindow;
  private onFlushed: (() => void)[] = [];

  constructor() {
    const { size, theme } = readPreferences();
    nativeTheme.themeSource = theme;
    this.frame = new BrowserWindow({
      title: "Reckon",
      width: size[0],
      height: size[1],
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
    this.frame.webContents.on("render-process-gone", (_, { reason }) => {
      if (reason !== "clean-exit" && reason !== "launch-failed") setTimeout(() => this.load(), 100);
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

  /** Has the page save its pending edits. A page that hangs is not waited for. */
  flush(): Promise<void> {
    if (this.frame.isDestroyed() || this.frame.webContents.isLoading()) return Promise.resolve();
    return new Promise((resolve) => {
      this.onFlushed.push(resolve);
      setTimeout(resolve, FLUSH_TIMEOUT_MS);
      this.send({ type: "flush" });
    });
  }

  flushed(): void {
    for (const resolve of this.onFlushed.splice(0)) resolve();
  }
}
