import { dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { WebContents } from 'electron';
import { distFile } from '../../solver-worker/threads/dist-file';

export const APP_PAGE = distFile('renderer/index.html');

/** Null for anything but a file on this computer. */
function pathOf(url: string): string | null {
  try {
    return fileURLToPath(url);
  } catch {
    return null;
  }
}

export function isAppPage(url: string): boolean {
  return pathOf(url) === APP_PAGE;
}

/** The window shows the app's own files, goes nowhere else, and is granted nothing. */
export function lockDown(contents: WebContents): void {
  const { session } = contents;
  session.webRequest.onBeforeRequest(({ url }, respond) =>
    respond({ cancel: !pathOf(url)?.startsWith(dirname(APP_PAGE) + sep) }),
  );
  session.setPermissionRequestHandler((_contents, _permission, respond) => respond(false));
  session.setPermissionCheckHandler(() => false);
  // The spell checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
}
