packages:
  - packages/*
  - apps/*
  - tooling/*
  - examples
updateNotifier: false
engineStrict: true
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
