/** What JSON cannot say is written as `{ "$": kind, "value": … }`. */
interface Tagged {
  readonly $: string;
  readonly value?: unknown;
}

const TYPED_ARRAYS = new Map(
  [
    Float64Array,
    Float32Array,
    Int32Array,
    Uint32Array,
    Int16Array,
    Uint16Array,
    Int8Array,
    Uint8Array,
  ].map((type) => [type.name, type]),
);

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

const mapValues = (record: object, change: (value: unknown) => unknown): object =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

/** Plain data as a value that survives JSON with every double intact. */
export function encode(value: unknown): unknown {
  if (value === undefined) return { $: "undefined" };
  if (Object.is(value, -0)) return { $: "number", value: "-0" };
  if (typeof value === "number" && !Number.isFinite(value))
    return { $: "number", value: String(value) };
  if (typeof value === "function")
    throw new TypeError("A checkpoint cannot hold a function. Put it in a module.");
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return Array.from(value, encode);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (ArrayBuffer.isView(value) && TYPED_ARRAYS.has(kind))
    return { $: kind, value: bytesOf(value).toString("base64") };
  if (kind !== "Object") throw new TypeError(`A checkpoint holds plain data; got a ${kind}.`);
  const fields = mapValues(value, encode);
  return Object.hasOwn(value, "$") ? { $: "object", value: fields } : fields;
}

/** The inverse of `encode`. */
export function decode(json: unknown): unknown {
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) return json.map(decode);
  if (!Object.hasOwn(json, "$")) return mapValues(json, decode);
  const { $: kind, value } = json as Tagged;
  if (kind === "undefined") return undefined;
  if (kind === "number") return Number(value);
  if (kind === "object") return mapValues(value as object, decode);
  const Type = TYPED_ARRAYS.get(kind);
  if (!Type) throw new TypeError(`Unknown kind of value: ${kind}.`);
  // Copied, as a small Buffer is a view of a shared pool.
  return new Type(new Uint8Array(Buffer.from(value as string, "base64")).buffer);
}
