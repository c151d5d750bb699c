import { UserError } from './errors';
import { MEMORY_LIMIT } from './machine-memory';

interface TypedArrayType<T> {
  new (buffer: SharedArrayBuffer): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A zeroed typed array that reaches other threads without being copied. */
function allocate<T>(type: TypedArrayType<T>, length: number): T {
  try {
    return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
  } catch (error) {
    if (!(error instanceof RangeError && length > 0)) throw error;
    const { holder, advice } = MEMORY_LIMIT;
    throw new UserError(`The campaign needs more memory than ${holder} can give. ${advice}`);
  }
}

export const sharedFloat64 = (length: number) => allocate<Float64Array>(Float64Array, length);
export const sharedInt32 = (length: number) => allocate<Int32Array>(Int32Array, length);
export const sharedUint8 = (length: number) => allocate<Uint8Array>(Uint8Array, length);
