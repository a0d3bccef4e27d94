# shellcheck shell=sh
# Starts the JVM on $CMPC_JAR with the caller's arguments. The checkout and the release share it.
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
command -v "$java" >/dev/null || {
  echo "cmpc: needs Java 17 or later; install it, or set JAVA_HOME" >&2
  exit 2
}
terminal=false
[ -t 2 ] && terminal=true
# shellcheck disable=SC2086 # JAVA_OPTS is a list of words.
exec "$java" -Dagecmpc.terminal=$terminal ${JAVA_OPTS:-} -jar "$CMPC_JAR" "$@"
