import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { zipSync } from "fflate";
import { FOR_NODE } from "../build/esbuildOptions.js";
import { writeNotices } from "../build/notices.js";
import { ROOT } from "../setup/paths.js";
import { say } from "../setup/programs.js";

/** @typedef {typeof import("../../main/editors/vscode/contents").CONTENTS} Contents */

const WORK = ".cache/extension";

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".md" ContentType="text/markdown"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

/** @param {Contents["package.json"]} manifest */
const vsixManifest = ({ name, version, publisher, displayName, description, engines }) =>
  `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description xml:space="preserve">${description}</Description>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/>
    </Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
  </Assets>
</PackageManifest>
`;

/** @param {string} name */
function bundle(name) {
  return build({
    ...FOR_NODE,
    entryPoints: [`main/editors/vscode/${name}.ts`],
    outfile: `${WORK}/${name}.cjs`,
    external: ["vscode", ...(FOR_NODE.external ?? [])],
    metafile: true,
  });
}

/**
 * Makes the VS Code extension, offline, and returns its path. Microsoft's packer needs Node 22,
 * and a .vsix is only a zip with two lists in it.
 * @param {string} folder
 */
export async function buildExtension(folder) {
  const [{ metafile }] = await Promise.all([bundle("extension"), bundle("contents")]);
  writeNotices(Object.keys(metafile.inputs), `${WORK}/LICENSES.md`);
  /** @type {{ CONTENTS: Contents }} */
  const { CONTENTS } = (await import(pathToFileURL(join(ROOT, WORK, "contents.cjs")).href)).default;
  const manifest = CONTENTS["package.json"];
  const read = (/** @type {string} */ path) => readFileSync(join(ROOT, path));
  const jsonFiles = Object.entries(CONTENTS).map(([name, json]) => [
    `extension/${name}`,
    Buffer.from(JSON.stringify(json, null, 2)),
  ]);
  const archive = zipSync({
    "[Content_Types].xml": Buffer.from(CONTENT_TYPES),
    "extension.vsixmanifest": Buffer.from(vsixManifest(manifest)),
    ...Object.fromEntries(jsonFiles),
    "extension/extension.js": read(`${WORK}/extension.cjs`),
    "extension/LICENSE.txt": read("LICENSE"),
    "extension/LICENSES.md": read(`${WORK}/LICENSES.md`),
  });
  const path = join(folder, `${manifest.name}-${manifest.version}.vsix`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, archive);
  say(`Made ${path}`);
  return path;
}
