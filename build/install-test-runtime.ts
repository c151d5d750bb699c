import { installTestRuntime, TEST_RUNTIME } from './test-runtime';

installTestRuntime();
console.log(`The test runtime, Electron ${TEST_RUNTIME.version}, is in ${TEST_RUNTIME.folder}.`);
