interface TypedArrayType<T> {
  new (buffer: SharedArrayBuffer): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A zeroed typed array that reaches other threads without being copied. */
function allocate<T>(type: TypedArrayType<T>, length: number): T {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
}

export const sharedFloat64 = (length: number) => allocate<Float64Array>(Float64Array, length);
export const sharedInt32 = (length: number) => allocate<Int32Array>(Int32Array, length);
export const sharedUint8 = (length: number) => allocate<Uint8Array>(Uint8Array, length);
