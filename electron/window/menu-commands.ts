import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { Command } from '../api/messages';
import type { Events } from '../events';

const inMenu = new Set<Command>();

/** Makes the menu items that the page carries out. */
export function commandItems(events: Events) {
  return (label: string, command: Command, accelerator?: string): MenuItemConstructorOptions => {
    inMenu.add(command);
    return { id: command, label, accelerator, click: () => events.send('command', command) };
  };
}

/** Greys out every command but those that the page offers. */
export function enableCommands(offered: string[]): void {
  for (const command of inMenu) {
    const item = Menu.getApplicationMenu()?.getMenuItemById(command);
    if (item) item.enabled = offered.includes(command);
  }
}
