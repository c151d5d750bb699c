import { hashOf, hashOfFiles, stampOf } from '../../formats/fingerprint';
import { openInstance } from '../../formats/open-instance';
import { findInstances, peekInstance } from '../../formats/scan';
import { previewCampaign, withSource } from '../../formats/campaign';
import { messageOf, UserError, type Fault } from '../../model/errors';
import type { Instance } from '../../model/instance';
import { describeInstance, type InstanceDescription } from '../../projects/describe-instance';
import { optOutsIn, type Safeguard } from '../../projects/safeguards';
import type { JobContext } from '../../parallel/job';
import { PROJECT_JOBS, type InstanceSource } from './projects';

export type { InstanceDescription, InstanceSource };

export type InstanceFacts = Awaited<ReturnType<typeof peekInstance>>;

/** An instance's size, or why it cannot be read. */
export type Peek = { facts: InstanceFacts; fault: null } | { facts: null; fault: Fault };

async function scanFolder(folder: string) {
  const { instances, problems } = await findInstances([folder]);
  return { found: instances.map((file) => ({ file, stamp: stampOf(file) })), problems };
}

async function peek({ file, readOptions }: InstanceSource): Promise<Peek> {
  try {
    return { facts: await peekInstance(file, readOptions), fault: null };
  } catch (error) {
    const { fault } = error instanceof UserError ? error : new UserError(messageOf(error));
    return { facts: null, fault };
  }
}

/** Reports each as it is read, so that one large workbook does not hold up a list. */
async function peekInstances(
  sources: InstanceSource[],
  { report }: JobContext<{ index: number; peek: Peek }>,
): Promise<void> {
  for (const [index, source] of sources.entries()) report({ index, peek: await peek(source) });
}

async function loadInstance(
  { file, readOptions }: InstanceSource,
  { report, stopRequested }: JobContext<number>,
) {
  const instance = await openInstance(file, { ...readOptions, onProgress: report, stopRequested });
  return withFacts({ file, readOptions }, instance);
}

/** A preview reads everything, so it hands over the instance for a solve to use. */
async function previewAndLoad(
  source: InstanceSource,
  { report, stopRequested }: JobContext<number>,
) {
  const found: Instance[] = [];
  const preview = await previewCampaign(source.file, {
    ...{ ...source.readOptions, onProgress: report, stopRequested },
    onInstance: (instance) => found.push(instance),
  });
  return { preview, loaded: found.length > 0 ? await withFacts(source, found[0]) : null };
}

async function withFacts({ file, readOptions }: InstanceSource, instance: Instance) {
  const { files, optOuts } = await withSource<{ files: string[]; optOuts: Safeguard[] }>(
    file,
    readOptions,
    {
      text: async () => ({ files: [file], optOuts: [] }),
      campaign: async (layout, used) => ({ files: used, optOuts: optOutsIn(layout) }),
    },
  );
  return { instance, hash: await hashOfFiles(files), optOuts };
}

/** Jobs behind a project's instance list and pages. */
export const INSTANCE_JOBS = {
  scanFolder,
  peekInstances,
  loadInstance,
  previewAndLoad,
  hashInstance: ({ file, readOptions }: InstanceSource) => hashOf(file, readOptions),
  describeInstance,
  ...PROJECT_JOBS,
};
