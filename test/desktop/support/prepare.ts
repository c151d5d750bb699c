import { startDisplay } from './display';
import packageApp from './package-app';

/** For a script that drives the app by itself. Gives the function that ends its display. */
export default async function prepare() {
  await packageApp();
  return startDisplay();
}
