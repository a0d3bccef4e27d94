# shellcheck shell=sh
# Starts the JVM on $CMPC_JAR with the caller's arguments. The checkout and the release share it.
# $CMPC_CACHE is a directory for class-data archives; if it cannot be written, starts are slower.
java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || {
  echo "cmpc: needs Java 17 or later; install it, or set JAVA_HOME" >&2
  exit 2
}

# An archive suits one JVM and one jar.
key=$({ readlink -f "$java" 2>/dev/null || echo "$java"; echo "$CMPC_JAR"; } | cksum)
archive=$CMPC_CACHE/classes-${key%% *}.jsa

make_archive() {
  mkdir -p "$CMPC_CACHE" && touch "$archive.tried" && rm -f "$archive" &&
    scratch=$(mktemp -d "$CMPC_CACHE/rehearsal.XXXXXX") || return 0
  "$java" -XX:ArchiveClassesAtExit="$scratch/classes.jsa" -XX:TieredStopAtLevel=1 \
    --add-exports=java.base/jdk.internal.module=ALL-UNNAMED \
    -cp "$CMPC_JAR" org.agecmpc.cli.Rehearsal "$scratch" || true
  # Renamed only when whole, so a command that starts meanwhile runs without it.
  mv -f "$scratch/classes.jsa" "$archive" || true
  rm -rf "$scratch"
}

if [ ! -f "$archive.tried" ] || [ -n "$(find -L "$CMPC_JAR" "$java" -newer "$archive.tried")" ]; then
  make_archive </dev/null >/dev/null 2>&1
fi

# In the C locale the JVM garbles file and column names that are not ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

terminal=false
if [ -t 2 ]; then terminal=true; fi

# Vector code crawls until the optimising compiler has it, so compile it early, and only once.
jit="-XX:CompileCommand=quiet"
for method in 'org.agecmpc.internal.field.VectorLoops::*' 'org.agecmpc.internal.field.VectorTile::rows*' \
  com.sun.crypto.provider.CounterMode::crypt; do
  jit="$jit -XX:CompileCommand=dontinline,$method -XX:CompileCommand=BackgroundCompilation,$method,false"
  jit="$jit -XX:CompileCommand=CompileThresholdScaling,$method,0.02"
done
set -f

# The JVM logs to standard output, where the result goes, so its logging is off. Huge pages spare
# large jobs most of their page faults. 
# shellcheck disable=SC2086 # These variables are lists of words.
exec "$java" -XX:+IgnoreUnrecognizedVMOptions -Xlog:disable -XX:-PrintWarnings -XX:-UsePerfData \
  -XX:SharedArchiveFile="$archive" -XX:+UseTransparentHugePages -XX:MaxRAMPercentage=50 \
  $jit -Dagecmpc.terminal=$terminal ${JAVA_OPTS:-} -jar "$CMPC_JAR" "$@"
