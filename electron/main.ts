import { app, dialog, nativeTheme, type BrowserWindow } from 'electron';
import { messageOf } from '../solver-worker/model/errors';
import { OPERATIONS, serveApi } from './api/serve';
import { Events } from './events';
import { createServices } from './services';
import { Dialogs } from './window/dialogs';
import { bringToFront, createMainWindow } from './window/main-window';
import { installMenu } from './window/menu';
import { APP_PAGE_URL } from './window/security';

async function start(): Promise<void> {
  await app.whenReady();
  const events = new Events((name, payload) => {
    if (!window.isDestroyed()) window.webContents.send(`event:${name}`, payload);
  });
  const core = createServices(app.getPath('userData'), events);
  nativeTheme.themeSource = core.settings.get('theme');
  const window: BrowserWindow = createMainWindow(core.settings, [...OPERATIONS.keys()]);
  const services = { ...core, dialogs: new Dialogs(window, core.settings) };

  serveApi(window.webContents, services);
  installMenu(services);
  app.on('second-instance', () => window.isDestroyed() || bringToFront(window));
  app.on('window-all-closed', () => app.quit());
  // Runs under way get to save their best plans, and an export to remove its temporary file.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void Promise.allSettled([core.queue.interrupt(), core.tasks.cancelAll()]).then(() => {
      core.trash.empty();
      app.exit();
    });
  });
  // Runs go on in this process, so a crashed page only needs to be drawn again.
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.reload();
  });
  await window.loadURL(APP_PAGE_URL);
  await core.catalogue.warmUp();
}

function refuseToStart(error: unknown): void {
  console.error(messageOf(error));
  dialog.showErrorBox('Offerplan cannot start', messageOf(error));
  app.exit(1);
}

// Two processes would overwrite each other's files.
if (app.requestSingleInstanceLock()) start().catch(refuseToStart);
else app.quit();
