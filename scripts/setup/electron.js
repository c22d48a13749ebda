import { spawn } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { copyElectronFromConda } from "./electronFromConda.js";
import { ROOT, USER_CACHE } from "./paths.js";
import { isInstalled, runNpm, say, SetupError } from "./programs.js";
import { isRoot } from "./system.js";

const STALL_MS = 20_000;

const EXECUTABLE =
  process.platform === "darwin"
    ? "Electron.app/Contents/MacOS/Electron"
    : `electron${process.platform === "win32" ? ".exe" : ""}`;

/** Finds or fetches Electron. @returns {Promise<{ folder: string, executable: string }>} */
export async function obtainElectron() {
  const folder = await obtainFolder();
  return { folder, executable: join(folder, EXECUTABLE) };
}

/** Chromium refuses to start as root with its sandbox on; everybody else keeps it. */
export function sandboxFlags() {
  return isRoot() ? ["--no-sandbox"] : [];
}

async function obtainFolder() {
  const holdsElectron = (/** @type {string} */ folder) => existsSync(join(folder, EXECUTABLE));
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) {
    if (holdsElectron(override)) return override;
    throw new SetupError(`ELECTRON_OVERRIDE_DIST_PATH is ${override}, which has no ${EXECUTABLE}.`);
  }
  const official = join(electronPackage(), "dist");
  const fallback = join(USER_CACHE, "electron");
  // The installer writes this file last, so a copy without it was cut short.
  const isWhole = () => holdsElectron(official) && existsSync(join(official, "../path.txt"));
  if (isWhole()) return official;
  if (holdsElectron(fallback)) return fallback;

  say("Downloading Electron…");
  ensureElectronPackage();
  if ((await runInstaller(electronPackage())) && isWhole()) return official;
  if (process.platform === "linux" && process.arch === "x64" && isInstalled("micromamba")) {
    say("Electron's download site is out of reach. Taking Electron from conda-forge…");
    copyElectronFromConda(fallback);
    return fallback;
  }
  throw new SetupError(
    "Electron could not be downloaded. Set ELECTRON_MIRROR to a mirror, or " +
      "ELECTRON_OVERRIDE_DIST_PATH to an unpacked Electron 41 or later. " +
      "On Linux, installing micromamba lets Reckon take it from conda-forge.",
  );
}

/** Electron's npm package. An installed Reckon has none of its own, and keeps one in the cache. */
function electronPackage() {
  const own = join(ROOT, "node_modules/electron");
  return existsSync(own) ? own : join(USER_CACHE, "node_modules/electron");
}

function ensureElectronPackage() {
  if (existsSync(electronPackage())) return;
  const { devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  mkdirSync(USER_CACHE, { recursive: true });
  writeFileSync(
    join(USER_CACHE, "package.json"),
    JSON.stringify({ dependencies: { electron: devDependencies.electron } }),
  );
  runNpm(["install"], USER_CACHE);
}

/**
 * Runs the installer of Electron's package, and leaves its `dist` whole or absent. It is given up
 * when it neither receives nor unpacks anything: a slow line or disk is not cut off.
 * @param {string} folder
 */
export async function runInstaller(folder, stallMs = STALL_MS) {
  const scratch = mkdtempSync(join(tmpdir(), "reckon-electron-"));
  const dist = join(folder, "dist");
  const discard = () => {
    for (const path of [join(folder, "path.txt"), dist])
      rmSync(path, { recursive: true, force: true });
  };
  discard();
  const installer = spawn(process.execPath, [join(folder, "install.js")], {
    env: { ...process.env, TMPDIR: scratch, TEMP: scratch },
    stdio: "ignore",
  });
  let written = 0;
  const watchdog = setInterval(() => {
    const now = bytesIn(scratch) + bytesIn(dist);
    if (now === written) installer.kill();
    written = now;
  }, stallMs);
  const status = await new Promise((resolve) => installer.on("close", resolve));
  clearInterval(watchdog);
  rmSync(scratch, { recursive: true, force: true });
  if (status !== 0) discard();
  return status === 0;
}

/** @param {string} folder */
function bytesIn(folder) {
  if (!existsSync(folder)) return 0;
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.size ?? 0)
    .reduce((sum, size) => sum + size, 0);
}
