import nodePath, { type PlatformPath } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { WebContents } from 'electron';
import { distFile } from '../../solver-worker/threads/dist-file';

export const APP_PAGE = distFile('renderer/index.html');
/** `loadFile` would not escape a `%` in the path. */
export const APP_PAGE_URL = pathToFileURL(APP_PAGE).href;

/** Null for anything but a file on this computer. */
function pathOf(url: string): string | null {
  try {
    return fileURLToPath(url);
  } catch {
    return null;
  }
}

/** On Windows, Chromium changes the letter case of drives and hosts, which `relative` ignores. */
export function isWithin(folder: string, path: string, paths: PlatformPath = nodePath): boolean {
  const way = paths.relative(folder, path);
  return way.split(paths.sep)[0] !== '..' && !paths.isAbsolute(way);
}

export function isAppPage(url: string): boolean {
  const path = pathOf(url);
  return path !== null && nodePath.relative(APP_PAGE, path) === '';
}

function isAppFile(url: string): boolean {
  const path = pathOf(url);
  return path !== null && isWithin(nodePath.dirname(APP_PAGE), path);
}

/** The window shows the app's own files, goes nowhere else, and is granted nothing. */
export function lockDown(contents: WebContents): void {
  const { session } = contents;
  session.webRequest.onBeforeRequest(({ url }, respond) => respond({ cancel: !isAppFile(url) }));
  session.setPermissionRequestHandler((_contents, _permission, respond) => respond(false));
  session.setPermissionCheckHandler(() => false);
  // The spell checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
}
