// The few globals that this package needs beyond ECMAScript. Node and browsers both have them; declaring
// only these keeps the compiler refusing every API that one of the two lacks.
declare namespace WebAssembly {
  const Module: new (bytes: Uint8Array) => object;
  const Memory: new (size: { initial: number }) => object;
  const Instance: new (module: object, imports: object) => { readonly exports: unknown };
}
