// `build.ts core` builds only the command line, which is all that an installed package needs.
import { buildCore } from './core';
import { buildDesktop } from './desktop';

await Promise.all([buildCore(), process.argv[2] !== 'core' && buildDesktop()]);
