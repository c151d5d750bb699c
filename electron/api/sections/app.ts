import { app as electronApp, clipboard, shell } from 'electron';
import { z } from 'zod';
import { enableCommands } from '../../window/menu-commands';
import { noInput, operation } from '../operation';

export const app = {
  /** The system's regional format, which may differ from its language. */
  locale: operation(noInput, () => electronApp.getSystemLocale()),
  notices: operation(noInput, (_, { notices }) => notices.list()),
  dismissNotices: operation(noInput, (_, { notices }) => notices.clear()),
  offerCommands: operation(z.array(z.string()), enableCommands),
  showInFolder: operation(z.string(), (path) => shell.showItemInFolder(path)),
  /** The page itself has no permission to use the clipboard. */
  copyText: operation(z.string(), (text) => clipboard.writeText(text)),
};
