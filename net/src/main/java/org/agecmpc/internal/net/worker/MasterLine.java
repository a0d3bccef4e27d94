package org.agecmpc.internal.net.worker;

import com.google.protobuf.ByteString;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.transport.Signal;
import org.jspecify.annotations.Nullable;

/** A worker's call from the master for one round: its replies, and what the master sends later. */
final class MasterLine {
  final ReplyStream replies;
  final Signal signal = new Signal();
  private final Queue<ByteString> received = new ConcurrentLinkedQueue<>();
  private final @Nullable Runnable askForMore;

  /**
   * Takes over a call.
   *
   * @param askForMore lets one more message in; null for a call of version 1, which has only
   *     answers
   */
  MasterLine(ReplyStream replies, @Nullable Runnable askForMore) {
    this.replies = replies;
    this.askForMore = askForMore;
    replies.notifying(signal);
  }

  boolean converses() {
    return askForMore != null;
  }

  void add(ByteString message) {
    received.add(message);
    signal.ring();
  }

  @Nullable ByteString poll() {
    ByteString message = received.poll();
    if (message != null && askForMore != null) {
      askForMore.run();
    }
    return message;
  }

  /** Throws if the round is no longer wanted. */
  void check() {
    if (replies.hasEnded()) {
      throw new IncompleteException("the round is no longer wanted");
    }
  }
}
