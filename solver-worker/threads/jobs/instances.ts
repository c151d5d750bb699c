/** Jobs behind a project's instance list and pages. */
export const INSTANCE_JOBS = {};
