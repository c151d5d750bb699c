import { styled } from '@mui/material/styles';
import { colour } from '../colour';

export const ROW_HEIGHT = 46;
export const HEAD_HEIGHT = 38;
export const CHECKBOX_WIDTH = 40;

/** Styles every cell from here, since a styled component per cell would slow scrolling. */
export const Grid = styled('table')({
  width: '100%',
  tableLayout: 'fixed',
  borderSpacing: 0,
  fontSize: 13,
  lineHeight: 1.35,
  outline: 'none',
  'th, td': {
    padding: '0 8px',
    textAlign: 'left',
    whiteSpace: 'nowrap',
    overflow: 'hidden',
    textOverflow: 'ellipsis',
    borderBottom: `1px solid ${colour('divider')}`,
  },
  th: {
    position: 'sticky',
    top: 0,
    zIndex: 1,
    height: HEAD_HEIGHT,
    background: colour('background-paper'),
    color: colour('text-secondary'),
    fontSize: 12,
    fontWeight: 500,
  },
  'th button': { all: 'unset', cursor: 'pointer' },
  'th button:focus-visible': { outline: `2px solid ${colour('primary-main')}`, outlineOffset: 3 },
  'th[aria-sort]': { color: colour('text-primary'), fontWeight: 600 },
  '.numeric': { textAlign: 'right' },
  '.numeric + :not(.numeric)': { paddingLeft: 20 },
  '.check': { padding: 0, textAlign: 'center', textOverflow: 'clip' },
  input: { width: 15, height: 15, verticalAlign: 'middle', accentColor: colour('primary-main') },
  'tr[aria-selected]': { height: ROW_HEIGHT, cursor: 'pointer', userSelect: 'none' },
  'tr[aria-selected]:hover': { background: colour('action-hover') },
  'tr[aria-selected=true]': { background: colour('action-selected') },
  '&:focus-visible .active': { outline: `2px solid ${colour('primary-main')}`, outlineOffset: -2 },
  '.name, .note': { overflow: 'hidden', textOverflow: 'ellipsis' },
  '.name': { fontWeight: 500 },
  '.note': { color: colour('text-secondary'), fontSize: 12 },
  '.problem': {
    display: '-webkit-box',
    WebkitBoxOrient: 'vertical',
    WebkitLineClamp: 2,
    overflow: 'hidden',
    whiteSpace: 'normal',
    fontSize: 12,
    color: colour('error-main'),
  },
});
