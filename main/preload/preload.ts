import { contextBridge, ipcRenderer, webUtils } from "electron";
import { CHANNELS } from "../ipc/channels";
import type { Bridge, WindowEvent } from "../ipc/contract";

const bridge: Bridge = {
  request: (request) => ipcRenderer.invoke(CHANNELS.request, request),
  listen: (receive) =>
    void ipcRenderer.on(CHANNELS.event, (_, event: WindowEvent) => receive(event)),
  // Only a file that came from the user has a path, so a page cannot forge one.
  acceptDrop: (files) =>
    ipcRenderer.invoke(
      CHANNELS.drop,
      files.map((file) => webUtils.getPathForFile(file)).filter(Boolean),
    ),
};

contextBridge.exposeInMainWorld("reckon", bridge);
