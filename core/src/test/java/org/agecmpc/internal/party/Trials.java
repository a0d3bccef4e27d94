package org.agecmpc.internal.party;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;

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

  /** Of a round among the workers 0 to 2z and a master. */
  public static Trials<Boolean> of(int z, Consumer<Context> worker, Consumer<Context> master) {
    return new Trials<>(
        (entropy, tap) ->
            new MemoryCarrier(IntStream.rangeClosed(0, 2 * z).toArray(), entropy, tap)
                .run(
                    worker,
                    context -> {
                      master.accept(context);
                      return true;
                    }));
  }

  public Trial<R> first() {
    return first;
  }

  /** A trial, numbered from 1, that has only the coalition's knowledge in common with the first. */
  public Trial<R> again(Coalition coalition, long trial) {
    Set<SeededEntropy.Name> received = new HashSet<>();
    for (Recording.Message message : first.recording.messages()) {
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

  /** The masks that hide what a coalition receives, from the first trial and one more. */
  public Masks masks(Coalition coalition) {
    return new Masks(
        coalition,
        first.recording.viewOf(coalition),
        again(coalition, 1).recording.viewOf(coalition));
  }

  private Trial<R> run(Function<PartyId, Entropy> entropy) {
    Recording recording = new Recording();
    return new Trial<>(round.apply(entropy, recording), recording);
  }
}
