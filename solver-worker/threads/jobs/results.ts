/** Jobs behind results, comparisons and exports. */
export const RESULT_JOBS = {};
