import { totalmem } from 'node:os';

/** All of this computer's memory, or a container's limit where there is one. */
export const MACHINE_BYTES = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
