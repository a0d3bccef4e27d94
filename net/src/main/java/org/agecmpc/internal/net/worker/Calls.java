package org.agecmpc.internal.net.worker;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.transport.CallRules;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.wire.Reply;

/** A worker's open calls: their heartbeats, and how their failures reach the caller. */
final class Calls {
  /** The work of a call. */
  interface Task {
    void run() throws IOException, InterruptedException;
  }

  final AtomicLong refusals = new AtomicLong();
  final AtomicLong receivedBytes = new AtomicLong();
  final AtomicLong finishedRounds = new AtomicLong();

  private final Map<ReplyStream, Member> open = new ConcurrentHashMap<>();
  private final CurrentIdentity identity;
  private final int window;
  private final Consumer<String> log;

  Calls(CurrentIdentity identity, Consumer<String> log) {
    this.identity = identity;
    this.window = CallRules.window(identity.get().cluster());
    this.log = log;
    identity.onChange(() -> open.forEach(this::endIfRevoked));
  }

  ReplyStream accept(StreamObserver<Reply> stream) {
    ReplyStream outlet = new ReplyStream((ServerCallStreamObserver<Reply>) stream, window);
    open.put(outlet, Gate.caller());
    outlet.onEnd(() -> open.remove(outlet));
    // The cluster file may have changed since the gate.
    endIfRevoked(outlet, Gate.caller());
    return outlet;
  }

  private void endIfRevoked(ReplyStream outlet, Member caller) {
    if (!identity.get().cluster().stillHas(caller)) {
      refusals.incrementAndGet();
      outlet.fail(new RefusedException(Gate.REVOKED));
    }
  }

  void beat() {
    open.keySet().forEach(ReplyStream::beat);
  }

  void failAll(CmpcException failure) {
    open.keySet().forEach(outlet -> outlet.fail(failure));
  }

  /** Runs a task, and ends the call if it fails. */
  void guard(ReplyStream outlet, Task task) {
    attempt(task).ifPresent(outlet::fail);
  }

  /** Runs a task, and returns its failure in a form that may be shown to another party. */
  Optional<CmpcException> attempt(Task task) {
    try {
      task.run();
      return Optional.empty();
    } catch (IncompleteException e) {
      return Optional.of(e);
    } catch (CmpcException e) {
      refusals.incrementAndGet();
      log.accept("refused a call: " + e.getMessage());
      return Optional.of(e);
    } catch (IOException | UncheckedIOException e) {
      log.accept("the data directory failed: " + e);
      return Optional.of(new IncompleteException("its disk failed or is full; see its log", e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.of(new IncompleteException("it is stopping", e));
    } catch (RuntimeException | OutOfMemoryError e) {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      log.accept("this is a bug; please report it: " + trace);
      return Optional.of(new IncompleteException("it met a bug; see its log", e));
    }
  }
}
