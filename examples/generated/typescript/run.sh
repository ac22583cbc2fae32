#!/bin/bash
# Generates the client's types and runs the example.
set -euo pipefail
cd "$(dirname "$0")"
npm install --no-package-lock >&2
npx --no -- openapi-typescript ../../../openapi/openapi.json --output build/adm.d.ts >&2
npx --no -- tsc play.ts --strict --target es2022 --module nodenext --types node --skipLibCheck --outDir build >&2
node build/play.js
