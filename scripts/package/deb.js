import { execFileSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../setup/paths.js";
import { run } from "../setup/programs.js";
import { ELECTRON_LIBRARIES } from "../setup/system.js";

const HOME = "opt/Reckon";

const DESKTOP_ENTRY = `[Desktop Entry]
Type=Application
Name=Reckon
Comment=Data, neural networks and rules that explain themselves
Exec=/${HOME}/reckon-workbench %F
Icon=reckon-workbench
Categories=Science;DataVisualization;
MimeType=application/x-reckon;text/x-reckon-arl;
StartupWMClass=Reckon
`;

const MIME_TYPES = `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-reckon">
    <comment>Reckon project</comment>
    <glob pattern="*.reckon"/>
  </mime-type>
  <mime-type type="text/x-reckon-arl">
    <comment>Reckon ruleset</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.arl"/>
  </mime-type>
</mime-info>
`;

/**
 * Wraps an unpacked app with the system's dpkg-deb: electron-builder's own target downloads a tool.
 * @param {string} unpacked @param {string} target
 * @param {{ name: string, version: string, description: string, author: string }} manifest
 */
export function buildDeb(unpacked, target, manifest) {
  const tree = mkdtempSync(`${target}-`);
  /** @param {string} path @param {string | Buffer} content */
  const write = (path, content) => {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    writeFileSync(join(tree, path), content);
  };
  try {
    chmodSync(tree, 0o755);
    cpSync(unpacked, join(tree, HOME), { recursive: true });
    // Where user namespaces are restricted, Chromium's sandbox needs its helper to be setuid.
    chmodSync(join(tree, HOME, "chrome-sandbox"), 0o4755);
    write("usr/share/applications/reckon-workbench.desktop", DESKTOP_ENTRY);
    write("usr/share/mime/packages/reckon-workbench.xml", MIME_TYPES);
    write("usr/share/doc/reckon-workbench/copyright", readFileSync(join(ROOT, "LICENSE")));
    write(
      "usr/share/icons/hicolor/512x512/apps/reckon-workbench.png",
      readFileSync(join(ROOT, "resources/icon.png")),
    );
    mkdirSync(join(tree, "usr/bin"));
    symlinkSync(`/${HOME}/reckon-workbench`, join(tree, "usr/bin/reckon-workbench"));
    const kilobytes = parseInt(execFileSync("du", ["-sk", tree], { encoding: "utf8" }));
    write("DEBIAN/control", control(manifest, kilobytes));
    run("dpkg-deb", ["--root-owner-group", "-Zgzip", "--build", tree, target]);
  } finally {
    rmSync(tree, { recursive: true, force: true });
  }
}

/** @param {Parameters<typeof buildDeb>[2]} manifest @param {number} kilobytes */
function control({ name, version, description, author }, kilobytes) {
  const libraries = Object.values(ELECTRON_LIBRARIES).map(
    (library) => `${library}t64 | ${library}`,
  );
  return `Package: ${name}
Version: ${version}
Architecture: ${process.arch === "x64" ? "amd64" : process.arch}
Maintainer: ${author}
Installed-Size: ${kilobytes}
Section: science
Priority: optional
Depends: ${libraries.join(", ")}
Description: ${description}
`;
}
