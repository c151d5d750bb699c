import { useCallback, useState, useSyncExternalStore } from 'react';

/** One value for the whole window, which any code may set and components may follow. */
export function createStore<Value>(value: Value) {
  const listeners = new Set<() => void>();
  const subscribe = (listener: () => void) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  return {
    get: () => value,
    subscribe,
    set(next: Value): void {
      value = next;
      listeners.forEach((listener) => listener());
    },
    useValue: () => useSyncExternalStore(subscribe, () => value),
  };
}

const remembered = new Map<string, unknown>();

/** Like `useState`, but a page finds the value again when the user comes back to it. */
export function useRemembered<Value>(key: string, initial: Value) {
  const [value, setValue] = useState(() => (remembered.get(key) ?? initial) as Value);
  const remember = useCallback(
    (next: Value) => {
      remembered.set(key, next);
      setValue(next);
    },
    [key],
  );
  return [value, remember] as const;
}

/** Drafts in another form would get another version, and the old ones would be passed over. */
const DRAFTS = 'draft 1';

/** What the user has typed but not yet applied. It outlasts the window, until it is set to null. */
export function useKeptDraft<Value>(name: string) {
  const key = `${DRAFTS} ${name}`;
  const [value, setValue] = useState(
    () => JSON.parse(localStorage.getItem(key) ?? 'null') as Value | null,
  );
  const keep = (next: Value | null) => {
    setValue(next);
    if (next === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(next));
  };
  return [value, keep] as const;
}
