package org.agecmpc.internal.party;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.Recording.Message;

/**
 * Runs one round on the same secrets again and again, with all that a coalition knows held still:
 * the seeds that it drew or was sent, and those of the sources. Whatever still varies, it cannot
 * know. Without this, a mask that the coalition itself can draw would pass for a good one.
 *
 * @param <R> what a round gives
 */
public final class Trials<R> {
  /** One run of the round. */
  public record Trial<R>(R result, Recording recording) {}

  private final BiFunction<Function<PartyId, Entropy>, Tap, R> round;
  private final Trial<R> first;

  /** Runs trial 0. The round must take all its randomness from the entropy that it is given. */
  public Trials(BiFunction<Function<PartyId, Entropy>, Tap, R> round) {
    this.round = round;
    first = run(SeededEntropy.of(0));
  }

  /** Of a round among the workers 0 to 2z and a master, which gives the result. */
  public static <R> Trials<R> of(int z, Consumer<Context> worker, Function<Context, R> master) {
    int[] members = IntStream.rangeClosed(0, 2 * z).toArray();
    return new Trials<>(
        (entropy, tap) -> new MemoryCarrier(members, entropy, tap).run(worker, master));
  }

  public Trial<R> first() {
    return first;
  }

  /** A trial, numbered from 1, that has only the coalition's knowledge in common with the first. */
  public Trial<R> again(Coalition coalition, long trial) {
    Set<SeededEntropy.Name> received = new HashSet<>();
    for (Message message : first.recording.messages()) {
      if (message.isSeeds() && message.enters(coalition)) {
        for (int at = 0; at < message.bytes().length; at += KeyStream.SEED_BYTES) {
          received.add(SeededEntropy.Name.read(message.bytes(), at));
        }
      }
    }
    return run(
        SeededEntropy.of(
            trial,
            name ->
                received.contains(name)
                    || coalition.holds(name.party())
                    || name.party().role() == PartyId.Role.SOURCE));
  }

  /**
   * The masks that hide what a coalition receives, from the first trial and one more.
   *
   * @param lanes splits a message into one for each prime, or each bit of a field, that it carries
   */
  public Masks masks(Coalition coalition, Function<Message, Stream<Message>> lanes) {
    return new Masks(
        coalition,
        first.recording.viewOf(coalition).stream().flatMap(lanes).toList(),
        again(coalition, 1).recording.viewOf(coalition).stream().flatMap(lanes).toList());
  }

  private Trial<R> run(Function<PartyId, Entropy> entropy) {
    Recording recording = new Recording();
    return new Trial<>(round.apply(entropy, recording), recording);
  }
}
