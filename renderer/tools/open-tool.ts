// Asks for a tool's dialog. It stands apart from the dialogs, some of which ask for another.
import { api } from '../api/client';
import { announceSaved } from '../exports/announce-saved';
import { notify } from '../shared/notify';
import { createStore } from '../shared/store';

type Request =
  | { readonly tool: 'generate' }
  | {
      readonly tool: 'import' | 'pairs' | 'model';
      readonly projectId: string;
      readonly path: string;
    };

export const toolRequest = createStore<Request | null>(null);

export const openTool = (wanted: Request) => toolRequest.set(wanted);
export const askToGenerate = () => openTool({ tool: 'generate' });
export const saveTemplate = () => api.imports.saveTemplate().then(announceSaved, notify.failure);
