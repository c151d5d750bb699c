/** An instance's name, without its folders or file type. `.` is the project's folder itself. */
export function instanceName(path: string): string {
  if (path === '.') return 'This folder';
  return path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\.[a-z][a-z\d]{1,3}$/i, '');
}

/** Where in the project's folder the instance is, shortened in the middle; empty at the top. */
export function instanceFolder(path: string): string {
  const folders = path.split('/').slice(0, -1);
  return (folders.length > 2 ? [folders[0], '…', folders.at(-1)] : folders).join(' / ');
}
