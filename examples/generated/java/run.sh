#!/bin/bash
# Generates the client and runs the example. It needs a JDK and Maven. First: pip install -r requirements.txt
set -euo pipefail
cd "$(dirname "$0")"
openapi-generator-cli generate -i ../../../openapi/openapi.json -g java -o build >&2
mvn -q -B -f build/pom.xml compile dependency:build-classpath -Dmdep.outputFile=classpath >&2
java -cp "build/target/classes:$(cat build/classpath)" Play.java
