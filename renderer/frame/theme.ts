import { createTheme } from '@mui/material/styles';
import { colour } from '../shared/colour';

const FOCUS_RING = { outline: `2px solid ${colour('primary-main')}`, outlineOffset: 1 };
/** In the dark theme a shadow does not show where a floating panel ends. */
const EDGE = { border: `1px solid ${colour('divider')}` };

/** Inside a landmark, where a screen reader finds it; but an open dialog hides the page. */
const tooltipHome = () => document.querySelector('#root:not([aria-hidden]) main') ?? document.body;

const light = {
  primary: { main: '#3450d2' },
  secondary: { main: '#0b6f73' },
  success: { main: '#11683b' },
  info: { main: '#1f56b8' },
  warning: { main: '#854d00' },
  error: { main: '#b3231c' },
  background: { default: '#f5f6f8', paper: '#ffffff' },
  text: { primary: '#171b26', secondary: '#525a6b', disabled: '#8d94a3' },
  divider: '#e1e4ea',
  action: { hover: 'rgba(23, 27, 38, 0.04)', selected: 'rgba(52, 80, 210, 0.08)' },
};

const dark = {
  primary: { main: '#97aaff', dark: '#8497f0', contrastText: '#0f1218' },
  secondary: { main: '#5fd0cf' },
  success: { main: '#6bd49b' },
  info: { main: '#8fbaff' },
  warning: { main: '#f0bc62' },
  error: { main: '#ff9b94' },
  background: { default: '#0f1218', paper: '#171b24' },
  text: { primary: '#e8ebf2', secondary: '#a7afbf', disabled: '#6c7486' },
  divider: '#2a303d',
  action: { hover: 'rgba(232, 235, 242, 0.05)', selected: 'rgba(151, 170, 255, 0.12)' },
  // MUI's own are nearly black, and vanish on the page.
  Alert: {
    successStandardBg: '#152b23',
    infoStandardBg: '#182539',
    warningStandardBg: '#2e2617',
    errorStandardBg: '#331d1f',
  },
};

/** Light or dark follows the native theme, which the View menu sets. */
export const theme = createTheme({
  cssVariables: true,
  colorSchemes: { light: { palette: light }, dark: { palette: dark } },
  motion: { reducedMotion: 'system' },
  shape: { borderRadius: 8 },
  typography: {
    fontFamily:
      'Inter, "Segoe UI", -apple-system, "Noto Sans", "Liberation Sans", system-ui, sans-serif',
    fontSize: 13,
    h1: { fontSize: 21, fontWeight: 600, lineHeight: 1.3, letterSpacing: '-0.02em' },
    h2: { fontSize: 15, fontWeight: 600, lineHeight: 1.4, letterSpacing: '-0.01em' },
    h3: { fontSize: 14, fontWeight: 600, lineHeight: 1.4 },
    h6: { fontSize: 17, fontWeight: 600, letterSpacing: '-0.01em' },
    body1: { fontSize: 14 },
    body2: { fontSize: 13 },
    caption: { fontSize: 12 },
    button: { fontSize: 13, fontWeight: 600, textTransform: 'none' },
  },
  components: {
    MuiCssBaseline: {
      styleOverrides: {
        'html, body, #root': { height: '100%', overflow: 'hidden' },
        'td, th, [role=gridcell]': { fontVariantNumeric: 'tabular-nums' },
        ':focus-visible': FOCUS_RING,
        '::-webkit-scrollbar': { width: 12, height: 12 },
        '::-webkit-scrollbar-corner': { background: 'transparent' },
        '::-webkit-scrollbar-thumb': {
          minHeight: 36,
          border: '3px solid transparent',
          borderRadius: 6,
          background: `${colour('text-disabled')} padding-box`,
        },
      },
    },
    MuiButtonBase: {
      defaultProps: { disableRipple: true },
      styleOverrides: { root: { '&.Mui-focusVisible': FOCUS_RING } },
    },
    MuiButton: {
      defaultProps: { disableElevation: true },
      styleOverrides: {
        root: { whiteSpace: 'nowrap', flexShrink: 0 },
        outlined: { borderColor: colour('divider'), backgroundColor: colour('background-paper') },
      },
    },
    MuiPaper: {
      styleOverrides: { root: { backgroundImage: 'none' }, rounded: { borderRadius: 10 } },
    },
    MuiAlert: { styleOverrides: { message: { overflowWrap: 'anywhere' } } },
    MuiDialog: { styleOverrides: { paper: EDGE } },
    MuiPopover: { styleOverrides: { paper: EDGE } },
    MuiAutocomplete: { styleOverrides: { paper: EDGE } },
    MuiDialogActions: { styleOverrides: { root: { padding: '12px 24px 20px' } } },
    MuiTextField: { defaultProps: { size: 'small' } },
    MuiInputBase: { styleOverrides: { input: { '&::placeholder': { opacity: 0.65 } } } },
    MuiOutlinedInput: { styleOverrides: { root: { backgroundColor: colour('background-paper') } } },
    MuiCheckbox: { defaultProps: { size: 'small' } },
    MuiMenuItem: { styleOverrides: { root: { '&.Mui-focusVisible': { outlineOffset: -2 } } } },
    MuiLinearProgress: { styleOverrides: { root: { height: 5, borderRadius: 3 } } },
    MuiTable: { defaultProps: { size: 'small' } },
    MuiTableCell: {
      styleOverrides: {
        root: { borderColor: colour('divider'), padding: '8px 12px' },
        head: { color: colour('text-secondary'), fontSize: 12, lineHeight: 1.4 },
        stickyHeader: { backgroundColor: colour('background-paper') },
      },
    },
    MuiTabs: { styleOverrides: { root: { minHeight: 40 } } },
    MuiTab: {
      styleOverrides: { root: { minHeight: 40, '&.Mui-focusVisible': { outlineOffset: -2 } } },
    },
    MuiTooltip: {
      // One that took the pointer would swallow a click on what it covers.
      defaultProps: { disableInteractive: true, slotProps: { popper: { container: tooltipHome } } },
      styleOverrides: {
        tooltip: { backgroundColor: '#2b3140', fontSize: 12, fontWeight: 400, padding: '6px 10px' },
      },
    },
  },
});
