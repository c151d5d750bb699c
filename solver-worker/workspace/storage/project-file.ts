// A whole project as one file, which a colleague opens on another machine.
import { randomUUID } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join, relative, sep } from 'node:path';
import { prepareFolder, renameWithRetry } from '../../files/atomic-write';
import { explainingWriteErrors } from '../../files/file-errors';
import { damagedArchive, isSafeName, type ArchiveEntry } from '../../projects/project-archive';
import { upgradeProject } from '../runs/upgrade-project';
import type { Workspace } from '../workspace';
import { PROJECT_FORMAT, type Project, type ProjectFile } from './project';
import { RUN_FORMAT } from './run';
import {
  parseVersioned,
  removeStored,
  versionedText,
  writeVersioned,
  type StoredFormat,
} from './versioned-file';

export const PROJECT_EXTENSION = 'offerplan';

/** The project's folder, and the campaigns that were added from outside it. */
const [CAMPAIGNS, ELSEWHERE] = ['campaigns', 'elsewhere'];
const KNOWN_ENTRY = new RegExp(
  `^(project\\.json|runs/[\\da-f-]{36}\\.(json|plan)|(snapshots|tables)/[\\da-f]{64}|(${CAMPAIGNS}|${ELSEWHERE})/.+)$`,
);
const INCOMING = '.incoming-';

export async function saveProjectFile(projectId: string, file: string, workspace: Workspace) {
  const { projects, runStore, storedData, snapshots, tasks } = workspace;
  await upgradeProject(projectId, workspace);
  const { entries, campaigns } = await campaignEntries(projectId, workspace);
  const add = (name: string) => {
    const path = join(projects.dataFolder(projectId), name);
    if (existsSync(path)) entries.push({ name, path, packed: true });
  };
  for (const run of await runStore.list(projectId)) {
    entries.push({ name: `runs/${run.id}.json`, text: versionedText(RUN_FORMAT, run) });
    add(`runs/${run.id}.plan`);
  }
  for (const id of await storedData.inUse(projectId)) {
    if (snapshots.has(projectId, id)) add(`snapshots/${id}`);
  }
  for (const id of await storedData.tablesInUse(projectId)) add(`tables/${id}`);
  const project = { ...projects.file(projectId), folder: CAMPAIGNS, campaigns };
  entries.push({ name: 'project.json', text: versionedText(PROJECT_FORMAT, project) });
  await tasks.job(`Saving ${basename(file)}`, 'writeArchive', { file, entries });
}

/** The files that its campaigns are read from, and no other file of its folder. */
async function campaignEntries(projectId: string, workspace: Workspace) {
  const { projects, catalogue, instances, pool } = workspace;
  const { folder } = projects.get(projectId);
  const paths = await catalogue.paths(projectId);
  const sources = paths.map((path) => instances.source({ projectId, path }));
  const filesOfEach = await pool.run('listSourceFiles', sources);
  const byName = new Map<string, ArchiveEntry>();
  const campaigns: ProjectFile['campaigns'] = {};
  for (const [path, campaign] of Object.entries(projects.file(projectId).campaigns)) {
    campaigns[path] = { ...campaign, file: undefined };
  }
  paths.forEach((path, index) => {
    const { file } = projects.campaign({ projectId, path });
    const [root, prefix] = file ? [dirname(file), `${ELSEWHERE}/${index}`] : [folder, CAMPAIGNS];
    const nameOf = (part: string) => [prefix, ...relative(root, part).split(sep)].join('/');
    for (const part of filesOfEach[index])
      byName.set(nameOf(part), { name: nameOf(part), path: part });
    if (file) campaigns[path] = { ...campaigns[path], file: nameOf(file) };
  });
  return { entries: [...byName.values()], campaigns };
}

/** Adds the file's project under a new ID. All of it, its campaigns too, lives in the data folder. */
export async function openProjectFile(file: string, workspace: Workspace): Promise<Project> {
  const { projects, tasks } = workspace;
  const id = randomUUID();
  const home = projects.dataFolder(id);
  const incoming = join(dirname(home), `${INCOMING}${process.pid}-${id}`);
  prepareFolder(incoming);
  try {
    await removeAbandoned(dirname(home));
    const label = `Opening ${basename(file)}`;
    const bytes = statSync(file, { throwIfNoEntry: false })?.size;
    const names = await tasks.job(label, 'extractArchive', { file, folder: incoming }, bytes);
    const project = await requireSound(file, incoming, names);
    const campaigns = Object.entries(project.campaigns).map(([path, campaign]) => [
      path,
      { ...campaign, file: campaign.file && join(home, campaign.file) },
    ]);
    await writeVersioned(join(incoming, 'project.json'), PROJECT_FORMAT, {
      ...project,
      name: freeName(project.name, projects.list()),
      folder: join(home, CAMPAIGNS),
      campaigns: Object.fromEntries(campaigns),
    });
    prepareFolder(join(incoming, CAMPAIGNS));
    explainingWriteErrors(home, () => renameWithRetry(incoming, home));
    return projects.adopt(id);
  } finally {
    await removeStored(incoming);
  }
}

/** What a launch that was killed had half unpacked. */
async function removeAbandoned(root: string): Promise<void> {
  for (const name of await readdir(root)) {
    if (!name.startsWith(INCOMING) || name.startsWith(`${INCOMING}${process.pid}-`)) continue;
    await removeStored(join(root, name));
  }
}

async function requireSound(file: string, folder: string, names: string[]): Promise<ProjectFile> {
  const read = async <Content>(name: string, format: StoredFormat<Content>) => {
    const text = names.includes(name) ? await readFile(join(folder, name), 'utf8') : '';
    const content = parseVersioned(text, format, file);
    if (content === null) throw damagedArchive(file, `${name} cannot be read`);
    return content;
  };
  const project = await read('project.json', PROJECT_FORMAT);
  const stray = names.find((name) => !KNOWN_ENTRY.test(name));
  if (stray !== undefined) throw damagedArchive(file, `${stray} is no part of a project`);
  for (const name of names.filter((it) => it.startsWith('runs/') && it.endsWith('.json'))) {
    const { id } = await read(name, RUN_FORMAT);
    if (name !== `runs/${id}.json`) throw damagedArchive(file, `${name} holds another run`);
  }
  for (const { file: place } of Object.values(project.campaigns)) {
    if (place === undefined || (place.startsWith(`${ELSEWHERE}/`) && isSafeName(place))) continue;
    throw damagedArchive(file, `it points to ${place}, outside the project`);
  }
  return project;
}

function freeName(name: string, projects: Project[]): string {
  let free = name;
  for (let copy = 2; projects.some((it) => it.name === free); copy++) {
    free = `${name.slice(0, 190)} (${copy})`;
  }
  return free;
}
