const NOBODY = 65534;

/** Root may read and write anywhere, so a test of permissions gives that up for a while. */
export async function asOrdinaryUser(work) {
  if (process.geteuid() !== 0) return work();
  process.seteuid(NOBODY);
  return work().finally(() => process.seteuid(0));
}
