// What a file's name says: where its type starts, and whether it is one shard of a table.

const TABLE_TYPE =
  /(\.(csv|tsv|tab|psv|txt|dat|json|jsonl|ndjson)(\.(gz|gzip|zip))?|(\.(snappy|gz|gzip|zstd?|brotli|lz4))?\.(parquet|parq|pq)(\.(gz|gzip|zip))?|\.(gz|gzip|zip))$/i;

export const withoutTableType = (name: string) => name.replace(TABLE_TYPE, '');

const HASH = '[\\da-f]{8}(?:-?[\\da-f]{4}){3}-?[\\da-f]{12}';
/** The endings that only a program gives to the shards of a table. */
const SHARD_ENDINGS = [
  /\d{8}_\d{6}_\d{5}_[a-z\d]{5}(?:[-_].*)?/, // Athena, Trino
  /\d{4}_part_\d+/, // Redshift
  /(?<![a-z])(?:run-\d+-)?part-(?:[mr]-|block-\d+-r-)?\d{5}(?:[-._].*)?/, // Spark, Glue
  /(?<![a-z])(?:part|shard|chunk)[-_. ]?\d+(?:[-_ ]of[-_ ]\d+)?/,
  /\d+[-_]of[-_]\d+/, // Beam
  new RegExp(`(?<![a-z\\d])(?:\\d+[-_])*${HASH}(?:[-_]\\d+)*`), // Arrow, Iceberg, Ray
  /(?<![^_])(?:0|[1-9]\d{0,2})_(?:\d_0|0_\d+)|(?<![^_])0_\d+_\d+/, // Snowflake
  /(?<!\d)00\d{3,}(?:_\d+)?(?:_copy_\d+)?/, // BigQuery, Hive, Polars
].map(({ source }) => new RegExp(`^(.*?)[-_. ]*(?:${source})$`, 'i'));
/** Years and dates have more digits, and tell months apart, not shards. */
const NUMBERED = /^(.*?)[-_. ]*(?<!\d)(?<!\d{4}[-_.](?:\d\d[-_.])?)(\d{1,3}|0\d{3})(?:_\d+_\d+)?$/;
const SAYS_NOTHING = /^(data|part|export|output|out|results?|file|unload)$/i;
const OTHER_TYPE = /\.[a-z]{2,9}$/i;

/**
 * What a shard's name has in common with the others of its table. A bare number, as in `scores 2`,
 * may also be a person's. Null for a name that is no shard's.
 */
export function shardOf(name: string): { stem: string; isCertain: boolean } | null {
  const bare = withoutTableType(name);
  if (bare === name && OTHER_TYPE.test(name)) return null;
  const certain = SHARD_ENDINGS.map((ending) => ending.exec(bare)).find(Boolean);
  const found = certain ?? NUMBERED.exec(bare);
  if (!found) return null;
  // Snowflake keeps a type that it was given, as in offers.csv_0_0_0.csv.gz.
  return { stem: withoutTableType(found[1]).replace(SAYS_NOTHING, ''), isCertain: !!certain };
}
