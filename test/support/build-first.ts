import { buildCore } from '../../build/core';

// Worker threads and the command line run from dist/, so it must match the source under test.
export default buildCore;
