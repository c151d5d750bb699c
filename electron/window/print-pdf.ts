import { app, BrowserWindow } from 'electron';

const LETTER_COUNTRIES = ['US', 'CA', 'MX', 'PH'];
const SCALES = [1, 0.9, 0.8, 0.7, 0.6];

const pagesIn = (pdf: Buffer) => pdf.toString('latin1').match(/\/Type\s*\/Page\b/g)?.length ?? 1;

/** Prints HTML in a hidden window that runs no script, shrinking it until it fits on one page. */
export async function printOnePage(html: string): Promise<Buffer> {
  const window = new BrowserWindow({
    show: false,
    // A session of its own, since the app's lets in nothing but the app's files.
    webPreferences: { partition: 'printing', javascript: false, sandbox: true, spellcheck: false },
  });
  try {
    await window.loadURL(`data:text/html;base64,${Buffer.from(html).toString('base64')}`);
    const pageSize = LETTER_COUNTRIES.includes(app.getLocaleCountryCode()) ? 'Letter' : 'A4';
    for (let attempt = 0; ; attempt++) {
      const scale = SCALES[attempt];
      const pdf = await window.webContents.printToPDF({ pageSize, scale, printBackground: true });
      if (pagesIn(pdf) === 1 || attempt === SCALES.length - 1) return pdf;
    }
  } finally {
    window.destroy();
  }
}
