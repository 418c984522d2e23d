# Sourced by the commands beside it. Builds the connector and the examples if their sources
# changed, then sets: java, connector_jar, classpath and spark_options (the JVM's, for an
# embedded Spark).

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
target=$root/spark-examples/target
launch=$target/launch
connector_jar=$root/connector/target/spark-mixpanel.jar
examples_jar=$target/spark-mixpanel-examples.jar

fail() {
  echo "$1" >&2
  exit 1
}

command -v "$java" >/dev/null || fail "Java was not found. Install JDK 17 or later."
java_version=$("$java" -version 2>&1 | sed -n 's/.* version "\([0-9]*\).*/\1/p')
((java_version >= 17)) || fail "$java is too old. Install JDK 17 or later, or set JAVA_HOME to one."

# One per JDK, which decides the Spark release. Its date is the start of the last good build.
libraries=$launch/jdk$java_version.classpath

is_built() {
  [[ -f $libraries && -f $connector_jar && -f $examples_jar ]] &&
    [[ -z $(find "$root/pom.xml" "$root"/{connector,spark-examples}/{pom.xml,src/main} \
      "$root/spark-examples/sandbox/src/main" -newer "$libraries") ]]
}

build() {
  command -v mvn >/dev/null || fail "Maven was not found. Install it and run this again."
  echo "Building. The first build downloads Spark and can take a few minutes." >&2
  mkdir -p "$launch"
  rm -f "$libraries"
  touch "$launch/build-started"
  if ! (cd "$root" && mvn --batch-mode --quiet --projects spark-examples --also-make \
    -Dquick -Dmaven.test.skip package dependency:build-classpath \
    -DexcludeGroupIds=io.github.sparkmixpanel -Dmdep.outputFile=target/libraries.classpath) \
    </dev/null >"$launch/build.log" 2>&1; then
    tail -n 30 "$launch/build.log" >&2
    fail "The build failed. Its whole output is in $launch/build.log."
  fi
  mv "$target/libraries.classpath" "$libraries"
  touch -r "$launch/build-started" "$libraries"
}

is_built || build
classpath=$connector_jar:$examples_jar:$(<"$libraries")

read -r -d '' -a spark_options <"$launch/jvm.args" || true # read reports the end of the file as failure.
if ((java_version >= 24)); then
  # These JDKs warn about a package that they dropped, and about what Spark does.
  spark_options=(${spark_options[@]/*sun.security.action*/})
  spark_options+=(--enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow)
fi
export SPARK_LOCAL_IP=127.0.0.1
