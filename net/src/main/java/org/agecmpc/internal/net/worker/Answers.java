package org.agecmpc.internal.net.worker;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;

/**
 * Gives a repeated query the very messages that it got before, whatever its master sends. That
 * takes no work, and none of a fit's iterations.
 *
 * <p>An answer is a list of messages, each after its length. One from the master has the negative
 * of its length, and no bytes.
 */
record Answers(KeptStore.Lease kept, Query query, RoundRequest request) {

  /** A larger answer is not kept, and is computed again. */
  private static final int MAX_BYTES = 4 << 20;

  /** A master of another revision would ask for other steps of a fit. */
  private String name() {
    return "answer to " + query.id() + " in revision " + request.getWholeShareRevision();
  }

  /**
   * Returns false, having sent the master nothing, unless all members have an answer of one round.
   */
  boolean replay(Context context) throws IOException {
    Optional<Map.Entry<String, byte[]>> found = kept.findAnswer(name());
    byte[] stamp = found.map(Map.Entry::getKey).orElse("").getBytes(StandardCharsets.UTF_8);
    if (!Gossip.exchange(context, stamp).stream().allMatch(other -> Arrays.equals(stamp, other))
        || found.isEmpty()) {
      return false;
    }
    for (ByteBuffer rest = ByteBuffer.wrap(found.orElseThrow().getValue()); rest.hasRemaining(); ) {
      int length = rest.getInt();
      byte[] message = new byte[Math.abs(length)];
      if (length < 0) {
        context.receive(PartyId.MASTER, message, message.length);
      } else {
        rest.get(message);
        context.send(PartyId.MASTER, message, length);
      }
    }
    return true;
  }

  /** Does a round's work, and keeps what that sent the master. */
  void record(WorkerContext context, Consumer<Context> work) throws IOException {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    boolean[] whole = {true};
    context.tapMaster(
        (message, sent) -> {
          whole[0] &= answer.size() + message.size() <= MAX_BYTES;
          if (whole[0]) {
            answer.writeBytes(
                ByteBuffer.allocate(Integer.BYTES)
                    .putInt(sent ? message.size() : -message.size())
                    .array());
            answer.writeBytes(sent ? message.toByteArray() : new byte[0]);
          }
        });
    work.accept(context);
    if (whole[0]) {
      // A worker that the master needs nothing from keeps an empty answer, so that the others'
      // serve.
      try {
        kept.keepAnswer(
            name(), query.file().versions(), Rounds.idOf(request), answer.toByteArray());
      } catch (IOException | BadInputException noRoom) {
        // The answer has left, and a repeat can compute it again.
      }
    }
  }
}
