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
# It parses with the classic compiler API, which TypeScript 7 lacks.
packageExtensions:
  dependency-cruiser:
    dependencies:
      typescript: 6.0.3
