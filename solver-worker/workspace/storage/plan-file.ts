// A plan on disk is its byte per cell, gzipped: about a bit per cell, and with a checksum.
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { constants, gunzip, gzip } from 'node:zlib';
import { UserError } from '../../model/errors';
import { copyPlan, type Plan } from '../../model/plan';
import { isMissing, setAside, writeDataFile } from './versioned-file';

export async function writePlanFile(path: string, plan: Plan): Promise<void> {
  await writeDataFile(path, await promisify(gzip)(plan.offers, { level: constants.Z_BEST_SPEED }));
}

export async function readPlanFile(path: string): Promise<Plan> {
  const lost = 'The plan of this run cannot be read. Solve the instance again.';
  const packed = await readFile(path).catch((error: unknown) => {
    throw isMissing(error) ? new UserError(lost) : error;
  });
  const offers = await promisify(gunzip)(packed).catch(() => {
    throw new UserError(`${lost} ${setAside(path)}`);
  });
  return copyPlan({ offers });
}
