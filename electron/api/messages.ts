// What the main process tells the window unasked.

/** What a menu item asks the window to do. */
export type Command =
  | 'open-file'
  | 'open-folder'
  | 'open-project-file'
  | 'save-project-file'
  | 'open-sample'
  | 'generate'
  | 'save-template'
  | 'show-projects'
  | 'show-instances'
  | 'show-runs'
  | 'show-rules'
  | 'show-opt-outs'
  | 'show-history'
  | 'go-back'
  | 'find'
  | 'refresh'
  | 'solve'
  | 'stop-all'
  | 'export'
  | 'show-glossary';

export interface ApiEvents {
  /** The sections (`runs`) and operations (`runs.list`) whose answers have changed. */
  changed: string[];
  command: Command;
}
