// A tarball holds no sources, so its manifest drops what only the workspace can use.
function beforePacking({ scripts: _scripts, devDependencies: _tools, ...manifest }) {
  for (const conditions of Object.values(manifest.exports ?? {}))
    if (typeof conditions === "object") delete conditions["@is/source"];
  return manifest;
}

module.exports = { hooks: { beforePacking } };
