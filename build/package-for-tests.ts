import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createPackage, extractAll } from '@electron/asar';
import { buildCore } from './core';
import { buildDesktop } from './desktop';
import { runtimeForTests, type Runtime } from './environment';

const CONFIG = 'build/electron-builder.json';
/** Apart from release/, so that the test runtime cannot end up in a release. The name is awkward on purpose. */
const OUTPUT = resolve('.cache/Aplicação de teste 100%25');
const LAST_PACKAGED = join(OUTPUT, 'packaged.json');

/** Packages the app as a release does, short of an installer. Gives its executable. */
export async function packageForTests(): Promise<string> {
  const runtime = runtimeForTests();
  if (!runtime) throw new Error('Electron’s runtime is missing. `npm test` says how to get it.');
  await Promise.all([buildCore(), buildDesktop()]);

  const read = (path: string) => readFileSync(path, 'utf8');
  const recipe = [runtime.folder, runtime.version, read(CONFIG), read('package.json')].join('\n');
  const last = existsSync(LAST_PACKAGED) ? JSON.parse(read(LAST_PACKAGED)) : {};
  rmSync(LAST_PACKAGED, { force: true });
  // Elsewhere the executable holds a signature or a hash of the archive.
  const canRefresh = process.platform === 'linux' && last.recipe === recipe;
  const executable = await (canRefresh && existsSync(last.executable)
    ? refresh(last.executable)
    : packageAnew(runtime));
  writeFileSync(LAST_PACKAGED, JSON.stringify({ recipe, executable }));
  return executable;
}

async function packageAnew(runtime: Runtime): Promise<string> {
  const { build } = await import('electron-builder');
  let executable = '';
  await build({
    dir: true,
    config: {
      extends: CONFIG,
      electronDist: runtime.folder,
      electronVersion: runtime.version,
      directories: { output: OUTPUT },
      // Playwright drives the main process through Node's inspector, which a release turns off.
      electronFuses: { enableNodeCliInspectArguments: true },
      afterPack: ({ appOutDir }) => void (executable = join(appOutDir, executableName())),
    },
  });
  return executable;
}

/** Puts the new code and samples into the app that was packaged last, which is far quicker. */
async function refresh(executable: string): Promise<string> {
  const resources = join(dirname(executable), 'resources');
  const [archive, unpacked] = [join(resources, 'app.asar'), join(OUTPUT, 'unpacked')];
  const replace = (folder: string, within: string) => {
    rmSync(join(within, folder), { recursive: true, force: true });
    cpSync(folder, join(within, folder), { recursive: true });
  };
  extractAll(archive, unpacked);
  replace('dist', unpacked);
  replace('samples', resources);
  await createPackage(unpacked, archive);
  rmSync(unpacked, { recursive: true });
  return executable;
}

function executableName(): string {
  if (process.platform === 'darwin') return 'Offerplan.app/Contents/MacOS/Offerplan';
  return process.platform === 'win32' ? 'Offerplan.exe' : 'offerplan';
}
