import { formatForEditing } from './format';

/** The one that the user's spreadsheet reads numbers with. */
export const decimalMarkInUse = () => (formatForEditing(0.5).includes(',') ? ',' : '.');
