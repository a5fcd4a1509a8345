// The project's own rules for oxlint.

const MESSAGE = "Write `import * as z`. A bundler keeps all of the object z, with its locales.";

/** no-restricted-imports cannot say this, as it refuses `import *` along with any name. */
const zodAsNamespace = {
  create: (context) => ({
    'ImportDeclaration[source.value="zod"] > :matches(ImportDefaultSpecifier, [imported.name="z"])':
      (node) => context.report({ node, message: MESSAGE }),
  }),
};

export default { meta: { name: "is" }, rules: { "zod-as-namespace": zodAsNamespace } };
