/** Picks an option of a drop-down list, and waits for the list to close. */
export async function choose(page, label, option) {
  await page.getByRole('combobox', { name: label }).click();
  await page.getByRole('option', { name: option }).click();
  await page.getByRole('listbox', { name: label }).waitFor({ state: 'detached' });
}
