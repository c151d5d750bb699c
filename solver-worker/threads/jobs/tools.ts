/** Jobs behind the generator, cannibal pairs and importing tables. */
export const TOOL_JOBS = {};
