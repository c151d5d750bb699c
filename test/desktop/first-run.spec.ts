import { expect, test } from './support/fixtures';

test('the sample project is one click from a result', async ({ app }) => {
  await app.expectAccessible();
  await app.page.getByRole('button', { name: 'Try the sample' }).click();
  await expect(app.page.getByText('Best possible profit').first()).toBeVisible();
  await app.show('Runs');
  await expect(app.row('Proven best')).toHaveCount(1);
});
