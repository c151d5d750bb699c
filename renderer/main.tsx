import { createRoot } from 'react-dom/client';
import { api } from './api/client';
import { followChanges } from './api/queries';
import { App } from './frame/app';
import { setLocale } from './shared/format';
import { undoOnKey } from './shared/undo';

async function start(): Promise<void> {
  setLocale(await api.app.locale());
  followChanges();
  window.addEventListener('keydown', undoOnKey);
  const root = document.getElementById('root');
  if (root) createRoot(root).render(<App />);
}

void start();
