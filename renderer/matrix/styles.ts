import { styled } from '@mui/material/styles';
import { colour } from '../shared/colour';
import { FROZEN_WIDTHS, HEADER_HEIGHT, ROW_HEIGHT } from './geometry';

const LINE = `1px solid ${colour('divider')}`;
const tint = (name: string) => `linear-gradient(${colour(name)}, ${colour(name)})`;

/** An offer's ground: deeper with a larger margin, and red for a loss. Text stays legible on all. */
export function shade(margin: number, fullShadeMargin: number): string {
  const depth = 0.1 + 0.36 * Math.min(1, Math.abs(margin) / fullShadeMargin);
  return `rgba(${colour(margin < 0 ? 'error-mainChannel' : 'primary-mainChannel')} / ${depth.toFixed(2)})`;
}

const frozenColumns = Object.fromEntries(
  FROZEN_WIDTHS.map((width, column) => [
    `.frozen:nth-of-type(${column + 1})`,
    { width, left: FROZEN_WIDTHS.slice(0, column).reduce((total, before) => total + before, 0) },
  ]),
);

/** Styles every cell from here, since a styled component per cell would slow scrolling. */
export const Scroller = styled('div')({
  flex: 1,
  minWidth: 0,
  overflow: 'auto',
  overflowAnchor: 'none',
  contain: 'strict',
  outline: 'none',
  userSelect: 'none',
  fontSize: 13,
  '.viewport': { position: 'sticky', top: 0, minWidth: '100%', overflow: 'clip' },
  '[role=row]': {
    display: 'flex',
    height: ROW_HEIGHT,
    lineHeight: `${ROW_HEIGHT - 1}px`,
    borderBottom: LINE,
  },
  '[role=row] > *': {
    flex: 'none',
    width: 'var(--product-width)',
    padding: '0 10px',
    textAlign: 'right',
    whiteSpace: 'nowrap',
    overflow: 'hidden',
    textOverflow: 'ellipsis',
    borderRight: LINE,
  },
  '.frozen + :not(.frozen)': { marginLeft: 'var(--products-skipped)' },
  '.frozen': { position: 'sticky', zIndex: 1, backgroundColor: colour('background-paper') },
  ...frozenColumns,
  '.frozen:first-of-type': { textAlign: 'left', fontWeight: 500 },
  '.header[role=row]': {
    position: 'relative',
    zIndex: 2,
    height: HEADER_HEIGHT,
    lineHeight: '17px',
    backgroundColor: colour('background-paper'),
  },
  '.header[role=row] > *': { paddingTop: 6, fontSize: 12, fontWeight: 600 },
  '.header .sortable': { cursor: 'pointer' },
  '.note': {
    display: 'block',
    overflow: 'hidden',
    textOverflow: 'ellipsis',
    fontSize: 11,
    fontWeight: 400,
    color: colour('text-secondary'),
  },
  '.described': { display: 'flex', gap: 8, '& > :last-child': { marginLeft: 'auto' } },
  '.name': { overflow: 'hidden', textOverflow: 'ellipsis', fontWeight: 500 },
  '.way': { overflow: 'hidden', textOverflow: 'ellipsis', fontSize: 11 },
  '.muted': { color: colour('text-secondary') },
  '.meter': {
    float: 'left',
    width: 28,
    height: 5,
    marginTop: 12,
    borderRadius: 3,
    overflow: 'hidden',
    backgroundColor: colour('divider'),
  },
  '.meter > *': { display: 'block', height: '100%', backgroundColor: colour('secondary-main') },
  '[aria-selected=true] > *': { backgroundImage: tint('action-selected') },
  '&:focus .active': { outline: `2px solid ${colour('primary-main')}`, outlineOffset: -2 },
});
