import { app, Menu, nativeTheme, shell, type MenuItemConstructorOptions } from 'electron';
import { messageOf } from '../../solver-worker/model/errors';
import type { Services } from '../services';
import { themeSchema } from '../settings';
import { commandItems } from './menu-commands';

type Item = MenuItemConstructorOptions;

const SEPARATOR: Item = { type: 'separator' };
const THEME_LABELS = { system: 'Same as the System', light: 'Light', dark: 'Dark' };

export function installMenu(services: Services): void {
  const isMac = process.platform === 'darwin';
  const item = commandItems(services.events);
  const file: Item[] = [
    item('Open a File…', 'open-file', 'CmdOrCtrl+Shift+F'),
    item('Open Folder…', 'open-folder', 'CmdOrCtrl+O'),
    item('Open the Sample Project', 'open-sample'),
    item('All Projects', 'show-projects', 'CmdOrCtrl+Shift+O'),
    SEPARATOR,
    item('Open a Project File…', 'open-project-file'),
    item('Save the Project to a File…', 'save-project-file', 'CmdOrCtrl+Shift+S'),
    SEPARATOR,
    item('Generate Campaigns…', 'generate', 'CmdOrCtrl+Shift+G'),
    item('Save an Excel Template…', 'save-template'),
    SEPARATOR,
    item('Export…', 'export', 'CmdOrCtrl+E'),
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ];
  const edit: Item[] = [
    ...(['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
    SEPARATOR,
    item('Find', 'find', 'CmdOrCtrl+F'),
  ];
  const view: Item[] = [
    item('Campaigns', 'show-instances', 'CmdOrCtrl+1'),
    item('Rules', 'show-rules', 'CmdOrCtrl+2'),
    item('Opt-outs', 'show-opt-outs', 'CmdOrCtrl+3'),
    item('History', 'show-history', 'CmdOrCtrl+4'),
    item('Runs', 'show-runs', 'CmdOrCtrl+5'),
    item('Back', 'go-back', isMac ? 'Cmd+[' : 'Alt+Left'),
    item('Refresh', 'refresh', 'CmdOrCtrl+R'),
    SEPARATOR,
    { label: 'Theme', submenu: themeItems(services) },
    ...(['zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'] as const).map((role) => ({ role })),
  ];
  const run = [
    item('Solve', 'solve', 'CmdOrCtrl+Enter'),
    item('Stop All Runs', 'stop-all', 'CmdOrCtrl+.'),
  ];
  const help: Item[] = [
    item('Terms and Methods', 'show-glossary', 'F1'),
    { label: 'Show the Data Folder', click: () => void shell.openPath(services.dataFolder) },
    { label: 'About Offerplan', click: () => app.showAboutPanel() },
  ];
  app.setAboutPanelOptions({ applicationName: 'Offerplan', applicationVersion: app.getVersion() });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: edit },
      { label: '&View', submenu: view },
      { label: '&Run', submenu: run },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
      { label: '&Help', role: 'help', submenu: help },
    ]),
  );
}

/** The page follows the native theme through `prefers-color-scheme`. */
function themeItems({ settings, notices }: Services): Item[] {
  return themeSchema.options.map((theme) => ({
    id: `theme-${theme}`,
    label: THEME_LABELS[theme],
    type: 'radio',
    checked: settings.get('theme') === theme,
    click: () => {
      nativeTheme.themeSource = theme;
      try {
        settings.set('theme', theme);
      } catch (error) {
        notices.add(messageOf(error));
      }
    },
  }));
}
