import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { _electron } from "playwright-core";
import type { Bridge } from "../../main/ipc/contract";
import { obtainElectron, sandboxFlags } from "../../scripts/setup/electron.js";

export interface LaunchOptions {
  /** Holds the user's settings and the example project. Launch again with the same to reopen. */
  folder: string;
  /** Files to open at launch. */
  files?: string[];
  /** A packaged app to run instead of the checkout. */
  executable?: string;
  /** A shell command that runs the app, such as `nice`. */
  through?: string;
}

export type App = Awaited<ReturnType<typeof launch>>;

/** How to start the app as a process. */
export async function appCommand({ folder, files = [], executable, through }: LaunchOptions) {
  const env = { ...process.env } as Record<string, string>;
  delete env.ELECTRON_RUN_AS_NODE;
  let executablePath = executable ?? (await obtainElectron()).executable;
  if (through) {
    const script = `#!/bin/sh\nexec ${through} '${executablePath}' "$@"\n`;
    writeFileSync((executablePath = join(folder, "through.sh")), script, { mode: 0o755 });
  }
  const args = [
    ...(executable ? [] : [resolve(".")]),
    ...sandboxFlags(),
    "--disable-gpu",
    `--user-data-dir=${join(folder, "user")}`,
    ...files,
  ];
  return { executablePath, args, env };
}

/** Starts real Electron. Only the system's own dialogs are answered for the user. */
export async function launch(options: LaunchOptions) {
  const electron = await _electron.launch({
    ...(await appCommand(options)),
    colorScheme: null,
    timeout: 120_000,
  });
  const page = await electron.firstWindow({ timeout: 120_000 });
  page.setDefaultTimeout(45_000);
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(String(error)));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  const sidebar = page.getByRole("navigation", { name: "Project", exact: true });
  const view = page.locator("[data-active-tab]");
  const dialog = page.getByRole("dialog");
  await sidebar.waitFor();

  const openItem = (name: string) => sidebar.getByRole("button", { name, exact: true }).click();

  /** Answers the next Open or Save dialog with `path`. */
  const chooseFile = (path: string) =>
    electron.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
    }, path);

  /** Answers message boxes with the button `label`. The function returned gives what they said. */
  async function answerWith(label: string) {
    const asked = await electron.evaluateHandle(({ dialog }, label) => {
      const asked: string[] = [];
      dialog.showMessageBox = async (...args: unknown[]) => {
        const { message, detail, buttons = [] } = args.at(-1) as Electron.MessageBoxOptions;
        asked.push(`${message} ${detail}`);
        return { response: buttons.indexOf(label), checkboxChecked: false };
      };
      return asked;
    }, label);
    return () => asked.jsonValue();
  }

  /** Clicks the native menu's entry for a command, once it is there and enabled. */
  async function menu(id: string) {
    const click = () =>
      electron.evaluate(({ Menu }, id) => {
        const entry = Menu.getApplicationMenu()?.getMenuItemById(id);
        if (entry?.enabled) entry.click();
        return entry?.enabled;
      }, id);
    for (let attempt = 0; !(await click()); attempt++) {
      if (attempt > 300) throw new Error(`The menu has no enabled entry ${id}`);
      await page.waitForTimeout(100);
    }
  }

  /** Menus and the palette act on a timer, once the focus is back. Timers run in their order. */
  const afterChoice = () => page.evaluate(() => new Promise((done) => setTimeout(done)));

  /** Clicks an entry of the open menu in the page, and waits until it has acted. */
  async function choose(name: string | RegExp, { exact = false } = {}) {
    await page.getByRole("menuitem", { name, exact }).click();
    await page.getByRole("menu").waitFor({ state: "detached" });
    await afterChoice();
  }

  /** Drops a real file on the window, as the system does. */
  async function drop(path: string) {
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [resolve(path)], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"] as const) {
      await session.send("Input.dispatchDragEvent", { type, x: 500, y: 300, data });
    }
    await session.detach();
  }

  async function setTheme(theme: "light" | "dark") {
    await electron.evaluate(
      ({ nativeTheme }, theme) => void (nativeTheme.themeSource = theme),
      theme,
    );
    await page.waitForFunction(
      (theme) => matchMedia(`(prefers-color-scheme: ${theme})`).matches,
      theme,
    );
  }

  async function resize(width: number, height: number) {
    await electron.evaluate(
      ({ BrowserWindow }, size) =>
        BrowserWindow.getAllWindows()[0].setContentSize(size[0], size[1]),
      [width, height],
    );
    await page.waitForFunction((width) => innerWidth === width, width);
  }

  /** Writes `.cache/screenshots/NAME-light.png` and `-dark.png`, if RECKON_SCREENSHOTS is set. */
  async function screenshots(name: string) {
    if (!process.env.RECKON_SCREENSHOTS) return;
    mkdirSync(".cache/screenshots", { recursive: true });
    for (const theme of ["dark", "light"] as const) {
      await setTheme(theme);
      await page.waitForTimeout(250);
      await page.screenshot({ path: `.cache/screenshots/${name}-${theme}.png` });
    }
  }

  /** Makes an empty project and waits for it to show. */
  async function newProject(path: string) {
    await chooseFile(path);
    await Promise.all([page.waitForEvent("load"), menu("project.new")]);
    await sidebar.waitFor();
  }

  /** Makes a quick call as the page would, to set a scene or read the project. */
  async function call<Value>(name: string, input: object = {}) {
    const reply = await page.evaluate(
      (call) => (window as unknown as { reckon: Bridge }).reckon.request({ type: "call", ...call }),
      { name, input },
    );
    if ("value" in reply) return reply.value as Value;
    throw new Error(`${name} failed: ${JSON.stringify(reply)}`);
  }

  /** Drops a file, accepts the preview as it is, and waits for the table's grid. */
  async function importTable(path: string) {
    await drop(path);
    await dialog.getByRole("button", { name: "Import", exact: true }).click();
    await dialog.waitFor({ state: "detached" });
    await view.getByRole("grid", { name: `Rows of ${parse(path).name}` }).waitFor();
  }

  /** Adds a ruleset, opens it, and fills in the inputs of its run by their labels. */
  async function openRules(name: string, text: string, inputs: Record<string, string> = {}) {
    await call("items.create", { kind: "ruleset", name, body: { text } });
    await openItem(name);
    const run = view.getByRole("region", { name: "Run", exact: true });
    await run.getByText("Clock, limits and plug-ins").waitFor();
    for (const [label, value] of Object.entries(inputs)) await run.getByLabel(label).fill(value);
  }

  return {
    electron,
    page,
    sidebar,
    /** The tab that shows. */
    view,
    dialog,
    /** What the page logged as errors. A test expects none. */
    errors,
    openItem,
    call,
    importTable,
    openRules,
    chooseFile,
    answerWith,
    menu,
    choose,
    afterChoice,
    drop,
    setTheme,
    resize,
    screenshots,
    newProject,
    /** Stops any agent that still runs. */
    async quit() {
      // Running agents are stopped. Any other question gets the answer that the test has set.
      await electron
        .evaluate(({ dialog }) => {
          const answer = dialog.showMessageBox;
          dialog.showMessageBox = async (...args) => {
            const response = args.at(-1).buttons?.indexOf("Stop and Leave") ?? -1;
            return response < 0 ? answer(...args) : { response, checkboxChecked: false };
          };
        })
        .catch(() => undefined); // it may have ended already
      await electron.close();
    },
  };
}

/** Starts the app on a new, empty project inside `parent`. */
export async function launchEmpty(parent: string, executable?: string) {
  const folder = mkdtempSync(join(parent, "app-"));
  const app = await launch({ folder, executable });
  const project = join(folder, "Test.reckon");
  await app.newProject(project);
  return { ...app, folder, project };
}
