# shellcheck shell=sh
# Starts the JVM on $CMPC_JAR with the caller's arguments. The checkout and the release share it.
# $CMPC_CACHE is a directory for class-data archives; if it cannot be written, starts are slower.
java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || {
  echo "cmpc: needs Java 17 or later; install it, or set JAVA_HOME" >&2
  exit 2
}

# In the C locale the JVM garbles file and column names that are not ASCII. It is there too if any
# locale that is asked for is not installed, which `locale` says in words.
case ${LC_ALL:-} in C.UTF-8) ;; *)
  case $(locale charmap 2>&1) in '' | *' '* | ANSI_X3.4* | *ASCII) export LC_ALL=C.UTF-8 ;; esac ;;
esac

# An archive suits one JVM and one jar.
key=$({ readlink -f "$java" 2>/dev/null || echo "$java"; echo "$CMPC_JAR"; } | cksum)
archive=$CMPC_CACHE/classes-${key%% *}.jsa

make_archive() {
  mkdir -p "$CMPC_CACHE" && touch "$archive.tried" && rm -rf "$archive" "$archive.native" &&
    scratch=$(mktemp -d "$CMPC_CACHE/rehearsal.XXXXXX") || return 0
  "$java" -XX:DumpLoadedClassList="$scratch/loaded" -XX:TieredStopAtLevel=1 \
    --add-exports=java.base/jdk.internal.module=ALL-UNNAMED \
    -cp "$CMPC_JAR" org.agecmpc.cli.Rehearsal "$scratch" || true
  # Classes from signed jars cannot be archived, and finding that out is slow. JDK 17 crashes on
  # some lambdas, so the second try leaves them all out.
  for unwanted in bouncycastle 'bouncycastle|^@lambda-proxy'; do
    grep -Ev "$unwanted" "$scratch/loaded" >"$scratch/wanted" || true
    if "$java" -Xshare:dump -XX:SharedClassListFile="$scratch/wanted" -XX:ErrorFile="$scratch/crash" \
      -XX:-CreateCoredumpOnCrash -XX:SharedArchiveFile="$scratch/classes.jsa" -cp "$CMPC_JAR"; then break; fi
  done
  # Renamed only when whole, so a command that starts meanwhile runs without it.
  mv -f "$scratch/classes.jsa" "$archive" || true
  [ -d "$archive.native" ] || mv "$scratch/native" "$archive.native" || true
  rm -rf "$scratch"
}

terminal=false
if [ -t 2 ]; then terminal=true; fi
if [ -t 1 ]; then JAVA_OPTS="-Dagecmpc.terminal.out=true ${JAVA_OPTS:-}"; fi

# The JVM drops an archive in silence if any jar has changed, and a build may change a library alone.
if [ ! -f "$archive.tried" ] ||
  [ -n "$(find -L "$CMPC_JAR" "${CMPC_JAR%/*}/lib" "$java" -type f -newer "$archive.tried")" ]; then
  if $terminal && mkdir -p "$CMPC_CACHE" 2>/dev/null && [ -w "$CMPC_CACHE" ]; then
    echo "cmpc: preparing faster starts, once..." >&2
  fi
  make_archive </dev/null >/dev/null 2>&1
fi

# The optimising compiler competes with the work for cores, so it takes only code that is twenty
# times hotter than usual. It must trust younger profiles than that, or it boxes every vector. It
# waits longer still before it enters a running loop, since that compiles the method twice.
jit="-XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=600"
jit="$jit -XX:Tier4CompileThreshold=300000 -XX:Tier4BackEdgeThreshold=4000000 -XX:ProfileMaturityPercentage=0"
jit="$jit -XX:CompileCommand=quiet"
# Vector code, ciphers and the short loops in classes named Loops crawl until that compiler has them,
# so compile them early, and only once.
# shellcheck disable=SC2016 # The dollar sign is part of a class's name.
for method in 'org.agecmpc.internal.field.VectorLoops::*' 'org.agecmpc.internal.field.VectorTile::rows*' \
  '*$Loops::*' com.sun.crypto.provider.CounterMode::crypt sun.security.provider.SHA2::implCompress; do
  jit="$jit -XX:CompileCommand=dontinline,$method -XX:CompileCommand=BackgroundCompilation,$method,false"
  jit="$jit -XX:CompileCommand=CompileThresholdScaling,$method,0.002"
done

# A command that listens to nobody maps the archive as it is, and lets a loop end before garbage is
# collected, which makes loops quicker to compile.
mapping=
if [ "${1:-}" != worker ]; then
  mapping="-XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0"
  jit="$jit -XX:-UseCountedLoopSafepoints"
fi

# Most of a client's code runs a few hundred times, which is cheaper to interpret than to compile.
case "$*" in worker*) ;; submit* | collect* | discard* | cluster* | *" --cluster"*)
  jit="$jit -XX:Tier3InvocationThreshold=1500 -XX:Tier3MinInvocationThreshold=750 -XX:Tier3CompileThreshold=10000" ;;
esac
set -f

# The JVM logs to standard output, where the result goes, so its logging is off. Netty and protobuf
# use Unsafe, of which JDK 24 warns.
# shellcheck disable=SC2086 # These variables are lists of words.
exec "$java" -XX:+IgnoreUnrecognizedVMOptions -Xlog:disable -XX:-PrintWarnings \
  -XX:SharedArchiveFile="$archive" -XX:MaxRAMPercentage=50 -Dsun.misc.unsafe.memory.access=allow \
  -Djava.library.path="$archive.native" -Dagecmpc.terminal=$terminal \
  $jit $mapping ${JAVA_OPTS:-} -jar "$CMPC_JAR" "$@"
