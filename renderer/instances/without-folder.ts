/** Shortens the paths in a message to those inside the project's folder. */
export const withoutFolder = (message: string, folder: string) =>
  message.replaceAll(`${folder}/`, '').replaceAll(`${folder}\\`, '');
