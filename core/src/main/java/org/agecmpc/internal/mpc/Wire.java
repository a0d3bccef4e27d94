package org.agecmpc.internal.mpc;

import java.util.OptionalInt;
import org.agecmpc.internal.field.ResidueBits;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.WrongAnswerException;

/**
 * Carries one step's vectors between the workers. It cuts them into spans of one message each, with
 * all lanes together, and keeps as many on their way as the carrier allows.
 */
final class Wire {
  /** Half of what a message may have, which keeps a span's buffers small. */
  private static final int SPAN_BYTES = Context.MAX_MESSAGE_BYTES / 2;

  /** What a worker does with one span. */
  interface Step {
    void run(int first, int count);
  }

  final Committee committee;
  final Alphabet alphabet;
  private final int size;
  private final int span;

  /** Room for a span that is drawn or received, which the next such call takes back. */
  private final int[][] passing;

  /** For vectors of so many cells. */
  Wire(Committee committee, Alphabet alphabet, int size) {
    this.committee = committee;
    this.alphabet = alphabet;
    this.size = size;
    this.span = SPAN_BYTES / alphabet.bytes(ResidueBits.LANE) * ResidueBits.LANE;
    this.passing = newSpan();
  }

  int[][] newSpan() {
    return new int[alphabet.lanes()][Math.min(size, span)];
  }

  /** For a step in which a worker only sends, or only receives. */
  void forEachSpan(Step step) {
    exchange(step, (first, count) -> {});
  }

  /**
   * Sends each span before it receives the one before. The worker that is furthest behind has at
   * most one unread message at each receiver, so it can always move.
   */
  void exchange(Step send, Step receive) {
    int last = -1;
    for (int first = 0; first < size; first += Math.min(span, size - first)) {
      send.run(first, Math.min(span, size - first));
      if (last >= 0) {
        receive.run(last, span);
      }
      last = first;
    }
    if (last >= 0) {
      receive.run(last, size - last);
    }
  }

  /** Sends the start of a vector. */
  void send(int seat, int[][] cells, int count) {
    int length = alphabet.bytes(count);
    byte[] bytes = committee.buffer(length);
    alphabet.pack(cells, count, bytes);
    committee.send(seat, bytes, length);
  }

  /** Adds a seat's next message to a span of a vector. */
  void addReceived(int seat, int[][] into, int first, int count) {
    int length = alphabet.bytes(count);
    byte[] bytes = committee.buffer(length);
    committee.receive(seat, bytes, length);
    if (!alphabet.unpack(bytes, passing, count)) {
      throw new WrongAnswerException(OptionalInt.of(committee.workers(new int[] {seat})[0]));
    }
    alphabet.add(1, passing, into, first, count);
  }

  /** Adds or subtracts what only this worker and one other can draw. */
  void addDrawn(int seat, int sign, int[][] into, int first, int count) {
    alphabet.draw(committee.sharedWith(seat), passing, count);
    alphabet.add(sign, passing, into, first, count);
  }

  /**
   * Adds this worker's term of a fresh sharing of zero: of each pair's common draw, one adds it and
   * the other subtracts it. To any z workers, the others' terms are then uniform but for their sum.
   */
  void addZero(int[][] into, int count) {
    for (int steps = -committee.z(); steps <= committee.z(); steps++) {
      if (steps != 0) {
        addDrawn(committee.ahead(steps), Integer.signum(steps), into, 0, count);
      }
    }
  }
}
