// A whole project as one file, which a colleague opens on another machine.
import { randomUUID } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { prepareFolder, renameWithRetry } from '../../files/atomic-write';
import { explainingWriteErrors } from '../../files/file-errors';
import { UserError } from '../../model/errors';
import { damagedArchive, isSafeName, type ArchiveEntry } from '../../projects/project-archive';
import { digestOf } from '../digest';
import { upgradeProject } from '../runs/upgrade-project';
import type { Workspace } from '../workspace';
import {
  PROJECT_FORMAT,
  type CampaignSettings,
  type KeptOptOuts,
  type Project,
  type ProjectFile,
} from './project';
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

export interface FileUse {
  /**
   * The file is itself the project, as on the command line, and keeps the places that its opt-outs
   * came from. A copy for a colleague names no place on this machine, and none is taken from one.
   */
  readonly isHome?: boolean;
}

export async function saveProjectFile(
  projectId: string,
  file: string,
  workspace: Workspace,
  { isHome }: FileUse = {},
) {
  const { projects, runStore, storedData, snapshots, tasks } = workspace;
  await upgradeProject(projectId, workspace);
  await refuseLaterCopy(projectId, file, workspace);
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
  const stored = projects.file(projectId);
  const revisions = [...stored.revisions, randomUUID()];
  const optOuts = withPlaces(stored.optOuts, isHome && ((place) => relative(dirname(file), place)));
  const project = { ...stored, folder: CAMPAIGNS, campaigns, revisions, optOuts };
  entries.push({ name: 'project.json', text: versionedText(PROJECT_FORMAT, project) });
  await tasks.job(`Saving ${basename(file)}`, 'writeArchive', { file, entries });
  await projects.edit(projectId, () => ({ revisions }));
}

/** Saving over it would lose what another writer has done, such as the months that a scheduler sent. */
async function refuseLaterCopy(projectId: string, file: string, { projects, pool }: Workspace) {
  const text =
    existsSync(file) && (await pool.run('readArchiveText', { file, name: 'project.json' }));
  const theirs = (text && parseVersioned(text, PROJECT_FORMAT, file)?.revisions) || [];
  const ours = projects.file(projectId).revisions;
  if (theirs[0] !== ours[0] || theirs.every((id) => ours.includes(id))) return;
  throw new UserError(
    `${file} has been changed since this copy of the project was opened or saved, so it was left as it is. ` +
      'Open it to go on from there, or save under another name.',
  );
}

function withPlaces(optOuts: KeptOptOuts, move?: false | ((place: string) => string)): KeptOptOuts {
  const watched = move ? optOuts.watched.map((it) => ({ ...it, file: move(it.file) })) : [];
  return { ...optOuts, watched };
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
  const owners = paths.map((path) => projects.campaign({ projectId, path }).overwrote ?? path);
  owners.forEach((path, index) => {
    const { file } = projects.campaign({ projectId, path });
    const [root, prefix] = file
      ? [dirname(file), `${ELSEWHERE}/${owners.indexOf(path)}`]
      : [folder, CAMPAIGNS];
    const nameOf = (part: string) => [prefix, ...relative(root, part).split(sep)].join('/');
    for (const part of filesOfEach[index])
      byName.set(nameOf(part), { name: nameOf(part), path: part });
    if (file) campaigns[path] = { ...campaigns[path], file: nameOf(file) };
    if (path === '.')
      campaigns[path] = { ...campaigns[path], name: projects.campaignName({ projectId, path }) };
  });
  return { entries: [...byName.values()], campaigns };
}

/** Adds the file's project under a new ID. All of it, its campaigns too, lives in the data folder. */
export async function openProjectFile(
  file: string,
  workspace: Workspace,
  { isHome }: FileUse = {},
): Promise<Project> {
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
    // A campaign that is the project's own folder went by that folder's name, as the project did.
    const named = { ...project.campaigns, '.': { name: project.name, ...project.campaigns['.'] } };
    const campaigns = Object.entries<CampaignSettings>(named).map(([path, campaign]) => [
      path,
      { ...campaign, file: campaign.file && join(home, campaign.file) },
    ]);
    await writeVersioned(join(incoming, 'project.json'), PROJECT_FORMAT, {
      ...project,
      name: freeName(project.name, projects.list()),
      folder: join(home, CAMPAIGNS),
      campaigns: Object.fromEntries(campaigns),
      optOuts: withPlaces(project.optOuts, isHome && ((place) => resolve(dirname(file), place))),
      revisions: project.revisions.length > 0 ? project.revisions : [firstRevision(project)],
    });
    prepareFolder(join(incoming, CAMPAIGNS));
    explainingWriteErrors(home, () => renameWithRetry(incoming, home));
    return projects.adopt(id);
  } finally {
    await removeStored(incoming);
  }
}

/** For a file of an earlier release. All copies of it get the same, and so know each other. */
const firstRevision = (project: ProjectFile) => digestOf(project);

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
