import { styled } from '@mui/material/styles';
import { colour } from '../shared/colour';

/** Styles a table of plain inputs: hundreds of MUI's would make every keystroke lag. */
export const PlainControls = styled('div')({
  'tbody :is(td, th)': { paddingBlock: 3 },
  'input, select': {
    width: 150,
    height: 30,
    padding: '0 8px',
    border: `1px solid ${colour('divider')}`,
    borderRadius: 6,
    font: 'inherit',
    color: 'inherit',
    background: colour('background-paper'),
  },
  input: { textAlign: 'right' },
  'input::placeholder': { color: colour('text-disabled') },
  '.changed': { borderColor: colour('primary-main'), fontWeight: 600 },
  '[aria-invalid=true]': { borderColor: colour('error-main'), outlineColor: colour('error-main') },
  '.fault': { fontSize: 12, color: colour('error-main') },
});
