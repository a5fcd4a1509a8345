// The one global that this package needs beyond ECMAScript. Node and browsers both have it.
declare namespace WebAssembly {
  const Module: new (bytes: Uint8Array) => object;
  const Memory: new (size: { initial: number }) => { readonly buffer: ArrayBuffer };
  const Instance: new (module: object, imports: object) => { readonly exports: unknown };
}
