import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { listPackage } from "@electron/asar";
import { FuseV1Options, getCurrentFuseWire } from "@electron/fuses";
import { beforeAll, describe, expect, test } from "vitest";
import { buildForLinux } from "../../scripts/package/linux.js";
import { sandboxFlags } from "../../scripts/setup/electron.js";
import { expectEditorsToBeServed } from "../support/editors";
import { scratchFolder } from "../support/scratch";
import { expectWindowToWork, USER_ENV } from "./openWindow";

// Electron's Node takes an .asar file for a folder, and then cannot remove it.
process.noAsar = true;

const scratch = scratchFolder();
const { name, version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const stem = `${name}-${version}-linux-${process.arch}`;
const [OFF, ON] = [..."01"].map((digit) => digit.charCodeAt(0));

describe.runIf(process.platform === "linux")("the Linux packages", () => {
  const built = (extension: string) => scratch.path(`out/${stem}.${extension}`);
  const inDeb = (path: string) => scratch.path(join("deb", path));
  const homes = { archive: scratch.path(stem), deb: inDeb("opt/Reckon") };

  beforeAll(async () => {
    mkdirSync(scratch.path("out"));
    await buildForLinux(scratch.path("out"));
    execFileSync("tar", ["-xzf", built("tar.gz"), "-C", scratch.folder]);
    execFileSync("dpkg-deb", ["--extract", built("deb"), inDeb("")]);
  });

  describe.each(Object.entries(homes))("the %s", (_, home) => {
    const executable = join(home, "reckon-workbench");

    test("has its fuses set", async () => {
      expect(await getCurrentFuseWire(executable)).toMatchObject({
        [FuseV1Options.RunAsNode]: OFF,
        [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: OFF,
        [FuseV1Options.EnableNodeCliInspectArguments]: OFF,
        [FuseV1Options.GrantFileProtocolExtraPrivileges]: OFF,
        [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: ON,
        [FuseV1Options.OnlyLoadAppFromAsar]: ON,
      });
    });

    test("holds no development dependency", () => {
      expect(readdirSync(join(home, "resources")).sort()).toEqual([
        "app.asar",
        "app.asar.unpacked",
      ]);
      const files = listPackage(join(home, "resources/app.asar"), { isPack: false });
      const packages = files.flatMap(
        (file) => /node_modules\/((?:@[^/]+\/)?[^/@]+)$/.exec(file)?.[1] ?? [],
      );
      const native = `@duckdb/node-bindings-linux-${process.arch}`;
      const needed = [...Object.keys(dependencies), "@duckdb/node-bindings", native, "detect-libc"];
      expect(new Set(packages)).toEqual(new Set(needed));
      const unpacked = readdirSync(join(home, "resources/app.asar.unpacked/node_modules", native));
      expect(unpacked).toEqual(expect.arrayContaining(["duckdb.node", "libduckdb.so"]));
      expect(files.filter((file) => /\.(bench\.js|ts|map)$/.test(file))).toEqual([]);
    });

    // With its fuses set the app takes no script, so the tests' own Electron loads from its archive.
    test("holds a Z3 that answers", () => {
      const script = join(home, "resources/app.asar/dist/node/z3.worker.js");
      const program = `const thread = new worker_threads.Worker(process.argv[1], { execArgv: [] });
        thread.postMessage(null);
        thread.once("message", () => {
          thread.postMessage("(declare-const n Int)(assert (< 3 n 4))(check-sat)");
          thread.once("message", (printed) => (process.stdout.write(printed), thread.terminate()));
        });`;
      const printed = execFileSync(process.execPath, ["-e", program, script], { encoding: "utf8" });
      expect(printed).toBe("unsat\n");
    });

    test.runIf(process.arch === "x64")("holds native kernels that load", () => {
      const addon = join(home, "resources/app.asar/dist/node/kernels-linux-x64.node");
      const program = "Object.keys(require(process.argv[1])).join()";
      const printed = execFileSync(process.execPath, ["-p", program, addon], { encoding: "utf8" });
      expect(printed).toContain("multiply");
    });

    test("serves an editor, without a display", () =>
      expectEditorsToBeServed(scratch.folder, [executable, ...sandboxFlags()], {
        ...USER_ENV,
        DISPLAY: undefined,
        WAYLAND_DISPLAY: undefined,
      }));

    test("opens a ruleset", () =>
      expectWindowToWork(scratch.folder, [executable, ...sandboxFlags()]));
  });

  test("the .deb gives the desktop an entry, an icon and both associations", () => {
    const read = (path: string) => readFileSync(inDeb(path), "utf8");
    const lines = read(`usr/share/applications/${name}.desktop`).split("\n");
    const entry = Object.fromEntries(lines.map((line) => line.split("=")));
    expect(statSync(inDeb(entry.Exec.replace(" %F", ""))).mode & 0o777).toBe(0o755);
    expect(readFileSync(inDeb(`usr/share/icons/hicolor/512x512/apps/${entry.Icon}.png`))).toEqual(
      readFileSync("resources/icon.png"),
    );
    const types = read(`usr/share/mime/packages/${name}.xml`);
    const declared = [...types.matchAll(/<mime-type type="(.+?)".*?pattern="(.+?)"/gs)];
    expect(declared.map((match) => match[2])).toEqual(["*.reckon", "*.arl"]);
    expect(entry.MimeType).toBe(declared.map((match) => `${match[1]};`).join(""));
  });
});
