import { fileURLToPath } from "node:url";
import { BrowserWindow, nativeTheme, screen } from "electron";
import { readPreferences, updatePreferences } from "./preferences";

/** The native window, in the size and theme that the user left it in. */
export function createFrame(): BrowserWindow {
  const { size, theme } = readPreferences();
  nativeTheme.themeSource = theme;
  const room = screen.getPrimaryDisplay().workAreaSize;
  const frame = new BrowserWindow({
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
  frame.on("close", () => {
    const { width, height } = frame.getNormalBounds();
    updatePreferences({ size: [width, height] });
  });
  frame.on("page-title-updated", (event) => event.preventDefault());
  return frame;
}
