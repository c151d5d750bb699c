import { packageForTests } from '../../../build/package-for-tests';

/** Packages the app, unless OFFERPLAN_APP names an executable to test. */
export default async function packageApp() {
  process.env.OFFERPLAN_APP ??= await packageForTests();
}
