// Apart from the registry, so that hosts can name the methods without bundling them.
export const METHOD_NAMES = ['decomposition', 'milp', 'gates', 'tabu', 'hr1', 'hr2'] as const;

export type MethodName = (typeof METHOD_NAMES)[number];

export const DEFAULT_METHOD: MethodName = 'decomposition';
