import { QueryClient, useMutation, useQuery, type UseQueryOptions } from '@tanstack/react-query';
import { useEffect, useEffectEvent } from 'react';
import type { Command } from '../../electron/api/messages';
import { notify } from '../shared/notify';
import { api, bridge, topicOf } from './client';

export const queryClient = new QueryClient({
  defaultOptions: {
    // An answer holds until the main process says that it has changed. No network is involved.
    queries: { staleTime: Infinity, gcTime: 60_000, retry: false, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});

/** An operation's answer, kept up to date: `useApi(api.runs.list, { projectId })`. */
export function useApi<Input, Output, Selected = Output>(
  call: (input: Input) => Promise<Output>,
  input: NoInfer<Input>,
  options: Omit<UseQueryOptions<NoInfer<Output>, Error, Selected>, 'queryKey' | 'queryFn'> = {},
) {
  return useQuery<Output, Error, Selected>({
    queryKey: [...topicOf(call), input],
    queryFn: () => call(input),
    ...options,
  });
}

/** Something that the user does. `run` never rejects: a failure becomes a notification. */
export function useAction<Input = void>(action: (input: Input) => Promise<unknown>) {
  const { mutate, isPending } = useMutation({ mutationFn: action, onError: notify.failure });
  return { run: (input: Input) => mutate(input), busy: isPending };
}

/** The commands that some component would carry out now. The menu greys out the others. */
const offered = new Map<symbol, Command>();

/** Carries out a menu item for as long as the component is shown. */
export function useCommand(command: Command, handler: () => void): void {
  const handle = useEffectEvent(handler);
  useEffect(() => {
    const offer = Symbol();
    const tellMenu = () => void api.app.offerCommands([...offered.values()]);
    const stopListening = bridge.on('command', (sent) => sent === command && handle());
    offered.set(offer, command);
    tellMenu();
    return () => {
      stopListening();
      offered.delete(offer);
      tellMenu();
    };
  }, [command]);
}

/** Asks again for a section (`runs`) or an operation (`runs.list`). */
export async function refresh(topic: string): Promise<void> {
  const filters = { queryKey: topic.split('.') };
  // A request under way is left to finish, or a slow one never would; but its answer may be old.
  const rounds = queryClient.isFetching(filters) > 0 ? 2 : 1;
  for (let round = 0; round < rounds; round++) {
    await queryClient.invalidateQueries(filters, { cancelRefetch: false });
  }
}

/** Asks again for all that depends on the user's files. */
export const lookAtDisk = () =>
  ['projects', 'instances', 'campaigns', 'optOuts', 'sending', 'runs', 'storage'].forEach(refresh);

export function followChanges(): void {
  bridge.on('changed', (topics) => topics.forEach(refresh));
  // The user may be back from editing a file.
  window.addEventListener('focus', lookAtDisk);
}
