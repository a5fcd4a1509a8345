#!/usr/bin/env bash
# Installs the command from this repository's last commit by a git URL, as docs/guide/install.md says,
# and runs it. That builds everything afresh, which is too slow for `npm test`.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

npm install --global --install-links --prefix "$folder" --no-audit --no-fund \
  "git+file://$root#$(git -C "$root" rev-parse HEAD)"

bin/is init model/probability >problem.yaml
bin/is run problem.yaml --seed 1 --samples 2e6 --threads 2 --strict
# The libraries of --redis are optional, so npm would have skipped them without a word.
cd lib/node_modules/is-monorepo/apps/cli/dist
node --input-type=module --eval 'await import("bullmq"); await import("ioredis");'
echo "The command installs from a git URL."
