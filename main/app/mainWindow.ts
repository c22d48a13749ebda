import { dialog } from "electron";
import type { Notice } from "../../core/base";
import type { ProjectInfo, Startup } from "../ipc/calls/shell";
import { CHANNELS } from "../ipc/channels";
import type { WindowEvent } from "../ipc/contract";
import type { ChosenFile } from "../ipc/grants";
import { createFrame } from "./frame";
import { PAGE_URL } from "./lockDown";

const FLUSH_TIMEOUT_MS = 10_000;

/** The app's one window, and the page in it, which is replaced with each project and each crash. */
export class MainWindow {
  readonly frame = createFrame();
  /** From a page's `start` until it crashes or is told to go. */
  isListening = false;
  /** What came while no page was listening. */
  private readonly waiting: Omit<Startup, "project"> = { files: [], faults: [] };
  private running: string[] = [];
  private readonly onFlushed: ((failure?: string) => void)[] = [];

  onCrash(listener: () => void): void {
    this.frame.webContents.on("render-process-gone", (_, { reason }) => {
      if (reason === "clean-exit") return;
      this.isListening = false;
      setTimeout(listener, 100); // Chromium has not finished with the dead page yet
    });
  }

  /** Starts the page afresh. */
  load(): void {
    this.isListening = false;
    // A load fails only when a newer one replaces it or the window closes.
    if (!this.frame.isDestroyed()) this.frame.loadURL(PAGE_URL).catch(() => {});
  }

  /** What a new page has to know. */
  start(project: ProjectInfo | null): Startup {
    this.isListening = true;
    this.frame.setTitle(project ? `${project.name} – Reckon` : "Reckon");
    return { project, files: this.waiting.files.splice(0), faults: this.waiting.faults.splice(0) };
  }

  /** The open project has another file from now on. */
  showProject(project: ProjectInfo): void {
    this.frame.setTitle(`${project.name} – Reckon`);
    this.send({ type: "project", project });
  }

  send(event: WindowEvent): void {
    if (!this.frame.isDestroyed()) this.frame.webContents.send(CHANNELS.event, event);
  }

  report(fault: Notice): void {
    if (this.isListening) this.send({ type: "fault", fault });
    else this.waiting.faults.push(fault);
  }

  offer(files: ChosenFile[]): void {
    if (this.isListening) this.send({ type: "files", files });
    else this.waiting.files.push(...files);
  }

  /**
   * Has the page save its pending edits, and gives the reason if it could not. A page that hangs is
   * not waited for.
   */
  async flush(): Promise<string | undefined> {
    if (!this.isListening || this.frame.isDestroyed()) return undefined;
    return new Promise((resolve) => {
      this.onFlushed.push(resolve);
      setTimeout(resolve, FLUSH_TIMEOUT_MS);
      this.send({ type: "flush" });
    });
  }

  flushed(failure?: string, running: string[] = []): void {
    this.running = running;
    for (const resolve of this.onFlushed.splice(0)) resolve(failure);
  }

  /** Whether the page may go: its edits are saved and no agent runs, or the user gives them up. */
  async mayLeave(): Promise<boolean> {
    this.running = [];
    const failure = await this.flush();
    if (this.running.length > 0 && !(await this.mayStop(this.running))) return false;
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

  private async mayStop(agents: string[]): Promise<boolean> {
    const isOne = agents.length === 1;
    const { response } = await dialog.showMessageBox(this.frame, {
      type: "question",
      message: `${new Intl.ListFormat("en-GB").format(agents)} ${isOne ? "is" : "are"} still running.`,
      detail: `Leaving stops ${isOne ? "it" : "them"}. There are no alerts until you press Start again.`,
      buttons: ["Keep Running", "Stop and Leave"],
      defaultId: 0,
      cancelId: 0,
    });
    return response === 1;
  }
}
