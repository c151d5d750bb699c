// What this computer has of the things that a window needs.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { TEST_RUNTIME } from './test-runtime';

export interface Runtime {
  readonly folder: string;
  readonly version: string;
}

/** Electron's own runtime, if it has been fetched. Looking never starts a download. */
export function officialRuntime(): Runtime | null {
  const folder = resolve('node_modules/electron/dist');
  const versionFile = join(folder, 'version');
  if (!existsSync(versionFile)) return null;
  return { folder, version: readFileSync(versionFile, 'utf8').trim().replace(/^v/, '') };
}

export function runtimeForTests(): Runtime | null {
  return officialRuntime() ?? (existsSync(TEST_RUNTIME.folder) ? TEST_RUNTIME : null);
}

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform !== 'linux' || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

export function hasXvfb(): boolean {
  return !spawnSync('Xvfb', ['-help']).error;
}

/** Chromium refuses to run as root with its sandbox. Nobody else gets this switch. */
export const ROOT_SWITCHES = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
