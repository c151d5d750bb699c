/** An instance's name, without its folders or file type. `.` is the project's folder itself. */
export function instanceName(path: string): string {
  if (path === '.') return 'This folder';
  return path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\.[a-z][a-z\d]{1,3}$/i, '');
}

/** The folders between the project's and the instance; empty if there are none. */
export function instanceFolder(path: string): string {
  return path.split('/').slice(0, -1).join(' / ');
}
