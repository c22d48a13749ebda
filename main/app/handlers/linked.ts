// Which links the user has allowed is kept in their settings, never in a project, which could lie.
import { isAbsolute } from "node:path";
import { type BrowserWindow, dialog } from "electron";
import { ReckonError } from "../../../core/base";
import { readLinkedFile, writeLinkedFile } from "../../files/linkedFile";
import type { linkedCalls } from "../../ipc/calls/linked";
import type { MainHandlers } from "../../ipc/gateway";
import { describePath, followLinks } from "../../ipc/grants";
import type { LinkAddress } from "../../store/fileLinkSchema";
import { asFileName, askToOpen, askToSave } from "../fileDialogs";
import { type Preferences, readPreferences, updatePreferences } from "../preferences";
import type { Workspace } from "../workspace";

const MOST_REMEMBERED = 1000;
const filters = [{ name: "Rulesets", extensions: ["arl"] }];

function checkIsRules(file: string): void {
  if (isAbsolute(file) && /\.arl$/i.test(file)) return;
  throw new ReckonError("A ruleset can be linked only to a .arl file on this computer.", { file });
}

const realPathOf = (path: string): Promise<string | undefined> =>
  followLinks(path).catch(() => undefined);

export function linkedHandlers(
  frame: BrowserWindow,
  workspace: Workspace,
): MainHandlers<typeof linkedCalls> {
  type Links = Preferences["links"];
  const isThis = (link: Links[number], id: string): boolean =>
    link.id === id && workspace.isOpen(link.project);
  const others = (id: string): Links => readPreferences().links.filter((link) => !isThis(link, id));

  async function allow({ path, id }: LinkAddress): Promise<void> {
    checkIsRules(path);
    const project = workspace.path;
    const real = (await realPathOf(path)) ?? path;
    checkIsRules(real);
    const links = [{ project, id, path, real }, ...others(id)];
    updatePreferences({ links: links.slice(0, MOST_REMEMBERED) });
  }

  /** The file, if the user allowed it to this project, and the path still leads there. */
  async function allowedFile({ path, id }: LinkAddress): Promise<string | undefined> {
    const allowed = readPreferences().links.find((link) => link.path === path && isThis(link, id));
    if (!allowed) return undefined;
    return ((await realPathOf(path)) ?? allowed.real) === allowed.real ? allowed.real : undefined;
  }

  return {
    async "linked.choose"({ name, isNew }) {
      const title = `Link ${name} to a File`;
      const path = await (isNew
        ? askToSave(frame, title, `${asFileName(name)}.arl`, filters)
        : askToOpen(frame, { title, filters }));
      if (!path) return null;
      const address = { path, id: crypto.randomUUID() };
      await allow(address);
      return address;
    },
    async "linked.confirm"(address) {
      checkIsRules(address.path);
      const { response } = await dialog.showMessageBox(frame, {
        type: "question",
        message: "Let this project read and write a file from now on?",
        detail: await describePath(address.path),
        buttons: ["Follow the File", "Cancel"],
        defaultId: 1,
        cancelId: 1,
      });
      if (response === 0) await allow(address);
    },
    "linked.forget": ({ id }) => updatePreferences({ links: others(id) }),
    async "linked.read"({ known, ...address }) {
      const file = await allowedFile(address);
      return file ? readLinkedFile(file, known) : "unconfirmed";
    },
    async "linked.write"({ text, form, over, ...address }) {
      const file = await allowedFile(address);
      return file !== undefined && writeLinkedFile(file, text, form, over);
    },
  };
}
