export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SCHEMAS = 'http://schemas.openxmlformats.org';
export const SPREADSHEET_NAMESPACE = `${SCHEMAS}/spreadsheetml/2006/main`;
export const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
export const WORKSHEET_START =
  `${XML_DECLARATION}<worksheet xmlns="${SPREADSHEET_NAMESPACE}" xmlns:r="${RELATIONSHIPS}">` +
  '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>';

const ENTITIES: Record<string, string | undefined> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** Markup, what XML cannot hold, and an underscore that Excel would read as `_xHHHH_`. */
const SPECIAL = /[&<>"]|[^ -\ufffd]|_(?=x[\dA-Fa-f]{4}_)/g;

export function escapeXml(text: string): string {
  return text.replace(SPECIAL, (character) => ENTITIES[character] ?? excelEscape(character));
}

export function sheetReference(sheet: string, range: string): string {
  return escapeXml(`'${sheet.replaceAll("'", "''")}'!${range}`);
}

function excelEscape(character: string): string {
  return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
}
