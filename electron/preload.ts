import { contextBridge, ipcRenderer, webUtils, type IpcRendererEvent } from 'electron';
import { OPERATIONS_SWITCH, type Bridge } from './api/bridge';

const listed = process.argv.find((argument) => argument.startsWith(OPERATIONS_SWITCH)) ?? '';
const names = listed.slice(OPERATIONS_SWITCH.length).split(',');

// Each menu command has a listener of its own, which Node would take for a leak.
ipcRenderer.setMaxListeners(0);

const bridge: Bridge = {
  operations: Object.fromEntries(
    names.map((name) => [name, (input: unknown) => ipcRenderer.invoke(name, input)]),
  ),
  on(name, listener) {
    const forward = (_: IpcRendererEvent, payload: Parameters<typeof listener>[0]) =>
      listener(payload);
    ipcRenderer.on(`event:${name}`, forward);
    return () => ipcRenderer.removeListener(`event:${name}`, forward);
  },
  // Before Electron 29 there is no webUtils, and a dropped file carries its path.
  pathOfDroppedFile: (file) => webUtils?.getPathForFile(file) ?? Reflect.get(file, 'path'),
};

contextBridge.exposeInMainWorld('offerplan', bridge);
