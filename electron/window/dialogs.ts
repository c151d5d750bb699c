import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';
import { portableName } from '../../solver-worker/files/portable-name';
import type { Settings } from '../settings';

/**
 * The system's own file dialogs. Each gives null when the user cancels. They start where the user
 * last was: left to itself, Electron would always start in Downloads.
 */
export class Dialogs {
  private lastFolder: string | null;

  constructor(
    private readonly window: BrowserWindow,
    private readonly settings?: Settings,
  ) {
    this.lastFolder = settings?.get('dialogFolder') ?? null;
  }

  chooseFolder(title: string, defaultPath = this.startingFolder()): Promise<string | null> {
    return this.open({ title, defaultPath, properties: ['openDirectory', 'createDirectory'] });
  }

  chooseFile(title: string, filters: FileFilter[]): Promise<string | null> {
    const defaultPath = this.startingFolder();
    return this.open({ title, filters, defaultPath, properties: ['openFile'] });
  }

  async chooseSavePath(
    title: string,
    fileName: string,
    filters: FileFilter[],
    folder = this.startingFolder(),
  ): Promise<string | null> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      title,
      filters,
      defaultPath: join(folder, portableName(fileName)),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return this.remember(canceled ? undefined : filePath);
  }

  private async open(options: Electron.OpenDialogOptions): Promise<string | null> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, options);
    return this.remember(canceled ? undefined : filePaths[0]);
  }

  private remember(chosen: string | undefined): string | null {
    if (!chosen) return null;
    this.lastFolder = dirname(chosen);
    try {
      this.settings?.set('dialogFolder', this.lastFolder);
    } catch (error) {
      // A full disk must not keep the user from saving to another one.
      console.error(error);
    }
    return chosen;
  }

  private startingFolder(): string {
    try {
      return this.lastFolder ?? app.getPath('documents');
    } catch {
      // Documents may be redirected to a server that is out of reach.
      return homedir();
    }
  }
}
