import { dirname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';

/** The system's own file dialogs. Each gives null when the user cancels. */
export class Dialogs {
  private lastFolder = app.getPath('documents');

  constructor(private readonly window: BrowserWindow) {}

  chooseFolder(title: string, defaultPath?: string): Promise<string | null> {
    return this.open({ title, defaultPath, properties: ['openDirectory', 'createDirectory'] });
  }

  chooseFile(title: string, filters: FileFilter[]): Promise<string | null> {
    return this.open({ title, filters, properties: ['openFile'] });
  }

  /** Starts in `folder`, or else where the user last saved. */
  async chooseSavePath(
    title: string,
    fileName: string,
    filters: FileFilter[],
    folder = this.lastFolder,
  ): Promise<string | null> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      title,
      filters,
      defaultPath: join(folder, fileName.replace(/[\\/:*?"<>|]/g, '-')),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled || !filePath) return null;
    this.lastFolder = dirname(filePath);
    return filePath;
  }

  private async open(options: Electron.OpenDialogOptions): Promise<string | null> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, options);
    return canceled ? null : (filePaths[0] ?? null);
  }
}
