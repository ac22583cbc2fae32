#!/bin/bash
# Plays the entry on the server at ADM_URL. It needs a JDK and Maven.
set -euo pipefail
cd "$(dirname "$0")"
mvn -q -B dependency:build-classpath -Dmdep.outputFile=target/classpath >&2
javac -cp "$(cat target/classpath)" -d target ./*.java
java -XX:+UseSerialGC -cp "target:$(cat target/classpath)" Entry "$@"
