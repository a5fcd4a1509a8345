packages:
  - packages/*
  - apps/*
  - tooling/*
updateNotifier: false
engineStrict: true
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
