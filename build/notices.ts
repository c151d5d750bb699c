// The licences of the libraries that we ship, gathered from what the bundler really took in.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

const NOTICES_FILE = 'dist/THIRD-PARTY-NOTICES.txt';

/** Shipped without passing through the bundler: the solver, and the kernel's standard library. */
const UNBUNDLED = ['highs', 'assemblyscript'];
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** Of all the bundles that this process has built. */
const packageFolders = new Set<string>();

export const licenceNotices: Plugin = {
  name: 'licence-notices',
  setup(build) {
    build.initialOptions.metafile = true;
    build.onEnd(({ metafile }) => {
      for (const input of Object.keys(metafile?.inputs ?? {})) {
        const folder = PACKAGE_FOLDER.exec(input)?.[0];
        if (folder && existsSync(folder)) packageFolders.add(resolve(folder));
      }
      const folders = [...packageFolders, ...UNBUNDLED.map(installedFolder)];
      const notices = [...new Set(folders.map(noticeOf))].sort();
      const heading = 'Offerplan includes these libraries, each under its own licence.';
      mkdirSync(dirname(NOTICES_FILE), { recursive: true });
      writeFileSync(NOTICES_FILE, `${[heading, ...notices].join(`\n\n${'='.repeat(78)}\n`)}\n`);
    });
  },
};

function installedFolder(name: string): string {
  const places = createRequire(resolve('package.json')).resolve.paths(name) ?? [];
  const folder = places.map((place) => join(place, name)).find((path) => existsSync(path));
  if (!folder) throw new Error(`${name} is not installed. Run \`npm ci\`.`);
  return folder;
}

function noticeOf(folder: string): string {
  const read = (file: string) => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license, author } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => read(entry.name));
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} states no licence, so it cannot be shipped.`);
    texts.push(`By ${author?.name ?? author ?? 'its authors'}. Its package has no licence file.`);
  }
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...texts].join('\n\n');
}
