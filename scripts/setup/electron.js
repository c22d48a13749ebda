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
  const cached = [official, fallback].find(holdsElectron);
  if (cached) return cached;

  say("Downloading Electron…");
  ensureElectronPackage();
  if ((await downloadOfficial()) && holdsElectron(official)) return official;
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

/** Runs Electron's installer, giving up when nothing arrives: a slow line is not cut off. */
async function downloadOfficial() {
  const scratch = mkdtempSync(join(tmpdir(), "reckon-electron-"));
  const installer = spawn(process.execPath, [join(electronPackage(), "install.js")], {
    env: { ...process.env, TMPDIR: scratch, TEMP: scratch },
    stdio: "ignore",
  });
  let received = 0;
  const watchdog = setInterval(() => {
    const now = bytesIn(scratch);
    if (now === received) installer.kill();
    received = now;
  }, STALL_MS);
  const status = await new Promise((resolve) => installer.on("close", resolve));
  clearInterval(watchdog);
  rmSync(scratch, { recursive: true, force: true });
  return status === 0;
}

/** @param {string} folder */
function bytesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.size ?? 0)
    .reduce((sum, size) => sum + size, 0);
}
