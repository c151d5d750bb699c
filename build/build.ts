import { buildCore } from './core';

await buildCore();
