package org.agecmpc.internal.party;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.agecmpc.internal.party.Recording.Message;

/**
 * The difference of a coalition's views in two {@link Trials}. Where a step is linear in its masks,
 * the secrets and the coalition's own masks cancel, and only the masks that it lacks are left.
 *
 * <p>A step treats all cells alike, so each cell is a sample. The view is uniform if the messages,
 * as vectors of such samples, are linearly independent.
 */
public final class Masks {
  /** The residues or bits that stand for each end of a message. No message may be shorter. */
  public static final int WINDOW = 256;

  /** Vectors of a window's length are independent, but for a chance of 2⁻⁴⁰, up to this many. */
  private static final int MOST_WINDOWS = WINDOW - 40;

  private static final int RESIDUES_PER_WORD = 4;

  private final Coalition coalition;

  /** By prime, and then by link. */
  private final Map<Integer, Map<List<PartyId>, List<Message>>> differences = new LinkedHashMap<>();

  Masks(Coalition coalition, List<Message> one, List<Message> other) {
    this.coalition = coalition;
    assertThat(other.size()).as("messages to %s", coalition).isEqualTo(one.size());
    for (int k = 0; k < one.size(); k++) {
      Message message = one.get(k);
      differences
          .computeIfAbsent(message.prime(), unused -> new LinkedHashMap<>())
          .computeIfAbsent(
              List.of(message.envelope().from(), message.envelope().to()),
              unused -> new ArrayList<>())
          .add(minus(message, other.get(k)));
    }
  }

  /** Whether the coalition receives nothing but seeds. */
  public boolean isEmpty() {
    return differences.isEmpty();
  }

  /** Asserts that the view is uniform in each prime. */
  public void assertUniform() {
    assertUniformBut(0);
  }

  /**
   * Asserts that the view is uniform in each prime, but for what the coalition is meant to learn.
   *
   * @param relations how many linear relations tie together the nth cells of all links
   */
  public void assertUniformBut(int relations) {
    differences.forEach(
        (prime, links) -> {
          assertRank(prime, links.values(), relations);
          links.values().forEach(this::assertNoWordRepeats);
        });
  }

  private void assertRank(int prime, Collection<List<Message>> links, int relations) {
    Span span = new Span(prime);
    int all = 0;
    int longest = 0;
    for (List<Message> link : links) {
      List<int[]> windows = link.stream().flatMap(message -> ends(message).stream()).toList();
      windows.forEach(span::add);
      all += windows.size();
      longest = Math.max(longest, windows.size());
    }
    assertThat(all).as("windows, which a shorter round has fewer of").isLessThan(MOST_WINDOWS);
    assertThat(span.rank())
        .as("the rank of what %s receive modulo %d", coalition, prime)
        .isEqualTo(all - relations * longest);
  }

  /** Between the windows, a mask that is missing or used again shows as a repeated word. */
  private void assertNoWordRepeats(List<Message> link) {
    long[] words = link.stream().flatMapToLong(Masks::words).sorted().toArray();
    assertThat(IntStream.range(1, words.length).filter(i -> words[i] == words[i - 1]).count())
        .as("repeated words that %s receive, in %s", coalition, link.get(0).envelope())
        .isZero();
  }

  private static Message minus(Message one, Message other) {
    byte[] bytes = one.bytes().clone();
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] ^= other.bytes()[i];
    }
    int[] residues = new int[one.residues().length];
    Arrays.setAll(
        residues, i -> Math.floorMod(one.residues()[i] - other.residues()[i], one.prime()));
    return new Message(one.envelope(), one.prime(), bytes, residues);
  }

  private static List<int[]> ends(Message message) {
    int cells = message.residues().length + Byte.SIZE * message.bytes().length;
    assertThat(cells).as("the cells of a message").isGreaterThanOrEqualTo(WINDOW);
    return cells < 2 * WINDOW
        ? List.of(window(message, 0))
        : List.of(window(message, 0), window(message, cells - WINDOW));
  }

  private static int[] window(Message message, int first) {
    return message.residues().length > 0
        ? Arrays.copyOfRange(message.residues(), first, first + WINDOW)
        : IntStream.range(first, first + WINDOW)
            .map(bit -> message.bytes()[bit / Byte.SIZE] >> (bit % Byte.SIZE) & 1)
            .toArray();
  }

  /** Eight bytes, or the low 16 bits of four residues, at a time. */
  private static LongStream words(Message message) {
    long[] words =
        new long
            [message.bytes().length / Long.BYTES + message.residues().length / RESIDUES_PER_WORD];
    if (message.bytes().length > 0) {
      ByteBuffer.wrap(message.bytes()).asLongBuffer().get(words);
    } else {
      for (int i = 0; i < words.length * RESIDUES_PER_WORD; i++) {
        int word = i / RESIDUES_PER_WORD;
        words[word] = words[word] << Short.SIZE | (message.residues()[i] & 0xffff);
      }
    }
    return Arrays.stream(words);
  }
}
