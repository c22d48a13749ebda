// The window shows Reckon's own files and reaches nothing else.
import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { app, protocol, session } from "electron";

const ORIGIN = "app://reckon";
const FILES = new URL("../renderer/", import.meta.url);

/** Set by `npm run dev`. */
const developmentServer = app.isPackaged ? undefined : process.env.RECKON_DEV_SERVER;

export const PAGE_URL = developmentServer ?? `${ORIGIN}/index.html`;

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'", // CodeMirror writes its themes into a style element
  "font-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".woff2": "font/woff2",
};

/** Must run before the app is ready. */
export function prepareLockDown(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: "app", privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  for (const name of [
    "disable-background-networking",
    "disable-component-update",
    "no-proxy-server",
  ]) {
    app.commandLine.appendSwitch(name);
  }
  // Look-ups of names, and connections that Chromium makes ahead of need, bypass `webRequest`.
  if (!developmentServer) app.commandLine.appendSwitch("host-resolver-rules", "MAP * ~NOTFOUND");
  app.on("session-created", (created) => {
    // The spell checker would download its dictionaries.
    created.setSpellCheckerLanguages([]);
    created.setSpellCheckerEnabled(false);
  });
  app.on("web-contents-created", (_, contents) => {
    contents.on("will-navigate", (event) => event.url === PAGE_URL || event.preventDefault());
    contents.setWebRTCIPHandlingPolicy("disable_non_proxied_udp");
    contents.setWindowOpenHandler(() => ({ action: "deny" }));
  });
}

export function lockDown(): void {
  protocol.handle("app", serveFile);
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: !isOwn(new URL(url)) }),
  );
}

function isOwn(url: URL): boolean {
  if (["app:", "data:", "devtools:"].includes(url.protocol)) return true;
  return developmentServer !== undefined && url.host === new URL(developmentServer).host;
}

async function serveFile(request: Request): Promise<Response> {
  const file = new URL(`.${new URL(request.url).pathname}`, FILES);
  const type = MEDIA_TYPES[extname(file.pathname)];
  const bytes =
    type && file.href.startsWith(FILES.href) && (await readFile(file).catch(() => null));
  if (!bytes) return new Response(null, { status: 404 });
  return new Response(bytes, {
    headers: { "Content-Type": type, "Content-Security-Policy": CONTENT_SECURITY_POLICY },
  });
}
