// The columns of a Parquet file. Each field of a record is one, headed as in `preferences.language`.
import type { SchemaElement, SchemaTree } from 'hyparquet';

export interface Leaf {
  readonly header: string;
  /** Among the column chunks of a row group. */
  readonly position: number;
  readonly element: SchemaElement;
  /** From the root down to it. */
  readonly schemaPath: SchemaTree[];
  readonly isReadable: boolean;
}

/** What pandas calls the row numbers that it saves. */
const UNNAMED_INDEX = /^__index_level_\d+__$/;
const UNREADABLE_TYPES = ['INTERVAL', 'BSON', 'VARIANT'];

const typeOf = ({ element }: SchemaTree) =>
  element.converted_type ?? element.logical_type?.type ?? '';

export function leavesOf(root: SchemaTree): Leaf[] {
  const pathsBelow = (path: SchemaTree[]): SchemaTree[][] =>
    path[path.length - 1].children.flatMap((child) =>
      child.children.length > 0 ? pathsBelow([...path, child]) : [[...path, child]],
    );
  return pathsBelow([root]).map((schemaPath, position) => ({
    header: headerOf(schemaPath),
    position,
    element: schemaPath[schemaPath.length - 1].element,
    schemaPath,
    isReadable: !schemaPath.some((node) => UNREADABLE_TYPES.includes(typeOf(node))),
  }));
}

/** Without the levels that only wrap the items of a list or a map. */
function headerOf(path: SchemaTree[]): string {
  const isWrapper = (at: number) =>
    ['LIST', 'MAP'].includes(typeOf(path[at - 1])) ||
    (at > 1 && typeOf(path[at - 2]) === 'LIST' && path[at - 1].children.length === 1);
  const names = path.filter((_, at) => at > 0 && !isWrapper(at)).map(({ element }) => element.name);
  return names.join('.').replace(UNNAMED_INDEX, '');
}
