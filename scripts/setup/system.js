import { spawnSync } from "node:child_process";
import { isInstalled, run, say, SetupError } from "./programs.js";

export const ELECTRON_LIBRARIES = {
  "libgtk-3.so.0": "libgtk-3-0",
  "libnss3.so": "libnss3",
  "libasound.so.2": "libasound2",
  "libgbm.so.1": "libgbm1",
  "libXss.so.1": "libxss1",
  "libXtst.so.6": "libxtst6",
};

export function hasDisplay() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform !== "linux" || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

export function isRoot() {
  return process.getuid?.() === 0;
}

/** Makes sure that Electron can start on Linux, and with `xvfb` that it can without a display. */
export function ensureSystemLibraries({ xvfb = false } = {}) {
  if (process.platform !== "linux") return;
  const listing = spawnSync("/sbin/ldconfig", ["-p"], { encoding: "utf8" });
  const missing = Object.entries(ELECTRON_LIBRARIES)
    .filter(([library]) => listing.status === 0 && !listing.stdout.includes(library))
    .map(([, name]) => name);
  if (xvfb && !isInstalled("xvfb-run")) missing.push("xvfb");
  if (xvfb && !isInstalled("xauth")) missing.push("xauth");
  installDebianPackages(missing);
}

/** Installs as root on Debian or Ubuntu, and otherwise fails with the command. @param {string[]} names */
export function installDebianPackages(names) {
  if (names.length === 0) return;
  const hasApt = isInstalled("apt-get");
  if (!hasApt || !isRoot()) {
    const advice = hasApt ? "Install them with" : "On Debian or Ubuntu the command is";
    const command = `sudo apt-get install ${(hasApt ? names.map(currentName) : names).join(" ")}`;
    throw new SetupError(`Some system packages are missing. ${advice}:\n\n  ${command}\n`);
  }
  say(`Installing ${names.join(", ")}…`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", ...names.map(currentName)], {
    env,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

/** Debian 13 and Ubuntu 24.04 renamed some libraries with the suffix t64. @param {string} name */
function currentName(name) {
  const renamed = spawnSync("apt-cache", ["show", `${name}t64`], { encoding: "utf8" });
  return renamed.status === 0 && renamed.stdout.includes("Package:") ? `${name}t64` : name;
}

/** A command line that runs under Xvfb if there is no display. @param {string[]} command */
export function withDisplay(command) {
  return hasDisplay() ? command : ["xvfb-run", "-a", "-s", "-screen 0 1920x1200x24", ...command];
}
