import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { app } from 'electron';

/**
 * Gives a copy of the samples in the data folder. The app's own folder may be read-only, and an
 * AppImage has another one at every launch.
 */
export async function copySamples(dataFolder: string): Promise<string> {
  const shipped = join(app.isPackaged ? process.resourcesPath : app.getAppPath(), 'samples');
  const copy = join(dataFolder, 'samples');
  await cp(shipped, copy, { recursive: true, force: false });
  return copy;
}
