/** Leaves room, within a name's 255 bytes and Windows' 260 characters, for a folder and a number. */
const MOST_BYTES = 120;

const FORBIDDEN = /[\\/:*?"<>|\p{Cc}]/gu;
/** Windows takes these for devices, with any extension. */
const DEVICE = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?= *(\.|$))/i;

/** A user's text as a file name that Windows, macOS and Linux all accept. It keeps its extension. */
export function portableName(name: string): string {
  const plain = name.replace(FORBIDDEN, '-').trim();
  const extension = /\.[a-z\d]{1,10}$/i.exec(plain)?.[0] ?? '';
  const stem = [...plain.slice(0, plain.length - extension.length)].slice(0, MOST_BYTES);
  while (Buffer.byteLength(stem.join('')) > MOST_BYTES) stem.pop();
  // A first dot hides the file, and Windows drops last dots and spaces.
  const trimmed = stem.join('').replace(/^[. ]+|[. ]+$/g, '');
  return (trimmed.replace(DEVICE, '$&_') || 'Unnamed') + extension;
}
