import { BrowserWindow, nativeTheme, screen, type Rectangle } from 'electron';
import { distFile } from '../../solver-worker/threads/dist-file';
import { OPERATIONS_SWITCH } from '../api/bridge';
import type { Settings } from '../settings';
import { lockDown } from './security';

const FIRST_SIZE = { width: 1280, height: 800 };

/** A secured, empty window, where the user last left it. */
export function createMainWindow(settings: Settings, operations: string[]): BrowserWindow {
  const last = settings.get('window');
  const window = new BrowserWindow({
    ...(last && isOnScreen(last.bounds) ? last.bounds : FIRST_SIZE),
    minWidth: 960,
    minHeight: 600,
    title: 'Offerplan',
    icon: distFile('renderer/icon.png'),
    // The page's own background, so that opening does not flash.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0f1218' : '#f5f6f8',
    webPreferences: {
      preload: distFile('preload.cjs'),
      additionalArguments: [OPERATIONS_SWITCH + operations.join(',')],
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  lockDown(window.webContents);
  if (last?.maximized) window.maximize();
  window.on('close', () => rememberPlace(window, settings));
  return window;
}

export function bringToFront(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
  window.focus();
}

/** The display that it was on may have been unplugged. */
function isOnScreen({ x, y, width }: Rectangle): boolean {
  const titleBar = { x: Math.round(x + width / 2), y: y + 20 };
  const { workArea } = screen.getDisplayNearestPoint(titleBar);
  const within = (value: number, start: number, size: number) =>
    value >= start && value < start + size;
  return (
    within(titleBar.x, workArea.x, workArea.width) &&
    within(titleBar.y, workArea.y, workArea.height)
  );
}

function rememberPlace(window: BrowserWindow, settings: Settings): void {
  try {
    settings.set('window', { bounds: window.getNormalBounds(), maximized: window.isMaximized() });
  } catch (error) {
    // A full disk must not keep the app from closing.
    console.error(error);
  }
}
