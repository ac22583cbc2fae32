#!/bin/bash
# Plays the entry of the benchmark that the argument names, on the server at ADM_URL. It needs a JDK and Maven.
set -euo pipefail
benchmark=${1:?Name a benchmark, such as black-box-2.}
cd "$(dirname "$0")"
mvn -q -B dependency:build-classpath -Dmdep.outputFile=target/classpath >&2
javac -cp "$(cat target/classpath)" -d target ./*.java
java -XX:+UseSerialGC -cp "target:$(cat target/classpath)" Entry "$benchmark"
