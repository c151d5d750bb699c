import { join, resolve } from 'node:path';
import { build } from 'electron-builder';
import { buildCore } from './core';
import { buildDesktop } from './desktop';
import { runtimeForTests } from './environment';

/** Apart from release/, so that the test runtime cannot end up in a release. The name is awkward on purpose. */
const OUTPUT = resolve('.cache/Aplicação de teste');

/** Packages the app as a release does, short of an installer. Gives its executable. */
export async function packageForTests(): Promise<string> {
  const runtime = runtimeForTests();
  if (!runtime) throw new Error('Electron’s runtime is missing. `npm test` says how to get it.');
  await Promise.all([buildCore(), buildDesktop()]);
  let executable = '';
  await build({
    dir: true,
    config: {
      extends: 'build/electron-builder.json',
      electronDist: runtime.folder,
      electronVersion: runtime.version,
      directories: { output: OUTPUT },
      mac: { identity: null },
      afterPack: ({ appOutDir }) => void (executable = join(appOutDir, executableName())),
    },
  });
  return executable;
}

function executableName(): string {
  if (process.platform === 'darwin') return 'Offerplan.app/Contents/MacOS/Offerplan';
  return process.platform === 'win32' ? 'Offerplan.exe' : 'offerplan';
}
