#!/bin/bash
# Generates the client and runs the example. First: pip install -r requirements.txt
set -euo pipefail
cd "$(dirname "$0")"
mkdir -p build
openapi-python-client generate --path ../../../openapi/openapi.json --meta none --output-path build/adm --overwrite >&2
PYTHONPATH=build python play.py
