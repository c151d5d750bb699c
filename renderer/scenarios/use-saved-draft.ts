import { useRef, useState } from 'react';
import type { Scenario } from '../../solver-worker/model/scenario';
import { api } from '../api/client';
import { useProject } from '../shared/navigation';
import { notify } from '../shared/notify';
import { offerUndo } from '../shared/undo';
import { draftOf, scenarioOf, withoutFaults, type Draft } from './draft';

/** Stores the project's rules. Rules that say nothing are stored as none. */
export function useSaveRules() {
  const projectId = useProject().id;
  return (rules: Scenario) =>
    api.projects.change({ projectId, rules: Object.keys(rules).length > 1 ? rules : null });
}

/** What an edit takes away, if anything. */
function removedBy(before: Draft, after: Draft): string | undefined {
  const [were, are] = [before.rules ?? [], after.rules ?? []];
  const gone = were.find(({ name }) => !are.some((rule) => rule.name === name));
  return gone && are.length < were.length ? `Removed “${gone.name}”.` : undefined;
}

/**
 * A scenario that is saved as it is edited. A field that is wrong keeps its last sound value.
 * Each edit can be undone, and the keystrokes in one field count as one edit.
 */
export function useSavedDraft(stored: Scenario, save: (scenario: Scenario) => Promise<unknown>) {
  // Until the first edit it follows what is stored, which may only now be arriving.
  const [typed, setDraft] = useState<Draft>();
  const draft = typed ?? draftOf(stored);
  const saved = useRef<Scenario>(null);
  const typingIn = useRef<Element | null>(null);
  const onChange = (next: Draft) => {
    setDraft(next);
    const before = saved.current ?? stored;
    const scenario = scenarioOf(withoutFaults(next, draftOf(before)));
    if (!scenario || JSON.stringify(scenario) === JSON.stringify(before)) return;
    saved.current = scenario;
    save(scenario).catch(notify.failure);
    const field = document.activeElement?.closest('input:not([type=checkbox])') ?? null;
    if (!field || field !== typingIn.current) {
      offerUndo(() => save(before), field ? undefined : removedBy(draft, next));
    }
    typingIn.current = field;
  };
  return { value: draft, onChange };
}
