package org.agecmpc.internal.shamir;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.Tap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FixedPointTest {
  private static final int SAMPLES = 4000;

  private record Message(int from, int to, Field field, Block residues) {}

  /** Both signs of every power of two up to the limit, its neighbours, and random values below. */
  private static BigInteger[] values(int bits) {
    Random random = new Random(bits);
    List<BigInteger> values = new ArrayList<>();
    for (int bit = 0; bit <= bits; bit++) {
      BigInteger power = BigInteger.ONE.shiftLeft(bit);
      List<BigInteger> sizes = new ArrayList<>(List.of(power, power.subtract(BigInteger.ONE)));
      for (int i = 0; i < 10; i++) {
        sizes.add(new BigInteger(bit, random));
      }
      sizes.forEach(size -> values.addAll(List.of(size, size.negate())));
    }
    return values.toArray(BigInteger[]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "0,89,44",
    "1,89,44",
    "1,25,0",
    "1,47,1",
    "1,200,131",
    "2,89,44",
    "3,60,60",
    "5,70,21"
  })
  void truncationIsWithinHalfAUnitForEachHolder(int z, int bits, int shift) {
    BigInteger[] values = values(bits);
    BigInteger limit = BigInteger.valueOf(z + 1).shiftLeft(shift);
    new SharedRun(z, Summands.range(bits, z).shiftLeft(22), z)
        .round(
            shamir -> {
              FixedPoint session = new FixedPoint(shamir);
              Basis fewer = FixedPoint.covering(shamir.basis(), Summands.range(bits, z));
              Shares value = shamir.input(values.length, 1).plus(shamir.zero(values.length, 1));
              for (int turn = 0; turn <= 2 * z; turn++) {
                Shares part = value.inPrimes(0, fewer.primes());
                BigInteger[] found =
                    shamir.open(session.truncate(part, bits, shift, shamir.basis())).integers();
                for (int i = 0; i < values.length; i++) {
                  BigInteger off = found[i].shiftLeft(shift).subtract(values[i]).abs();
                  assertTrue(
                      off.shiftLeft(1).compareTo(limit) <= 0, values[i] + " gave " + found[i]);
                }
              }
            },
            master -> {
              master.input(values);
              return true;
            },
            Tap.NONE);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void comparisonIsRightButWithinOneOfAnEdge(int z) {
    int point = 10;
    BigInteger[] values = values(point + 30);
    BigInteger[] found =
        new SharedRun(z, Summands.range(point + 30, z), z)
            .round(
                shamir -> {
                  FixedPoint session = new FixedPoint(shamir);
                  Summands numbers = session.split(shamir.input(values.length, 1), point + 30);
                  Comparison place = Comparison.of(session, numbers, point, 30, 5, shamir.basis());
                  shamir.reveal(Shares.beside(List.of(place.sign(), place.small())));
                },
                master -> {
                  master.input(values);
                  return master.reveal(2 * values.length);
                },
                Tap.NONE);
    for (int i = 0; i < values.length; i++) {
      double number = Math.scalb(values[i].doubleValue(), -point);
      int sign = found[2 * i].intValueExact();
      int small = found[2 * i + 1].intValueExact();
      assertTrue((sign == 1 && number >= -1) || (sign == -1 && number <= 1), "sign of " + number);
      assertTrue(
          (small == 1 && Math.abs(number) <= 33) || (small == 0 && Math.abs(number) >= 31),
          "size of " + number);
    }
  }

  @ParameterizedTest
  @CsvSource({"89,1", "89,-1", "89,0", "74,1", "160,-1"})
  void theOpenedValueIsUniformOverFortyMoreBitsThanItsRange(int bits, int end) {
    SharedRun run = new SharedRun(1, Summands.range(bits, 1), bits + end);
    Shares value = same(run.basis(), BigInteger.valueOf(end).shiftLeft(bits));
    List<Message> messages = listen(run, session -> session.split(value, bits));
    int receiver = messages.get(0).to();
    Shares seen = new Shares(run.basis(), Degree.PUBLIC, SAMPLES, 1);
    for (int prime = 0; prime < run.basis().primes(); prime++) {
      Field field = run.basis().field(prime);
      int weight =
          run.basis().weights(prime, run.members())[Arrays.binarySearch(run.members(), receiver)];
      Arithmetic.addScaled(field, weight, value.block(prime), seen.block(prime), 0, 0);
      for (Message message : messages) {
        assertEquals(receiver, message.to());
        if (message.field().prime() == field.prime()) {
          Arithmetic.addScaled(field, 1, message.residues(), seen.block(prime), 0, 0);
        }
      }
    }
    BigInteger[] opened = seen.integers();
    assertUniform(
        Arrays.stream(opened).mapToDouble(c -> 0.5 + Math.scalb(c.doubleValue(), -bits - 41)));
    for (int bit = 0; bit <= bits + 40; bit++) {
      int at = bit;
      long ones = Arrays.stream(opened).filter(c -> c.testBit(at)).count();
      assertEquals(0.5, (double) ones / SAMPLES, 0.04, "bit " + bit);
    }
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,-1", "2,1"})
  void everyMessageIsUniformThoughTheSharesAreNot(int z, int end) {
    SharedRun run = new SharedRun(z, Summands.range(50, z), 7);
    Shares value = same(run.basis(), BigInteger.valueOf(end).shiftLeft(50));
    List<Message> messages =
        listen(
            run,
            session -> {
              Summands numbers = session.split(value, 50);
              numbers.quotients(run.basis(), 50);
              Comparison.of(session, numbers, 44, 6, 5, run.basis());
            });
    assertTrue(messages.size() > 50);
    for (Message message : messages) {
      assertUniform(
          Arrays.stream(message.residues().cells(), 0, SAMPLES)
              .mapToDouble(cell -> 0.5 + (double) cell / message.field().prime()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void theOpenedSignIsAFairCoin(int sign) {
    SharedRun run = new SharedRun(1, BigInteger.ONE.shiftLeft(30), 8);
    Shares signs = same(run.basis().part(0, 1), BigInteger.valueOf(sign));
    List<Message> messages = listen(run, session -> session.extend(signs, run.basis()));
    int[] weights = run.basis().weights(0, run.members());
    Block opened = new Block(SAMPLES, 1);
    for (int seat = 0; seat < weights.length; seat++) {
      int sender = run.members()[seat];
      Message last =
          messages.stream()
              .filter(
                  message ->
                      message.from() == sender && message.field().equals(run.basis().field(0)))
              .reduce((earlier, later) -> later)
              .orElseThrow();
      Arithmetic.addScaled(last.field(), weights[seat], last.residues(), opened, 0, 0);
    }
    assertTrue(Arrays.stream(opened.cells()).allMatch(cell -> Math.abs(cell) == 1));
    assertEquals(0, Arrays.stream(opened.cells()).average().orElseThrow(), 0.08);
  }

  @Test
  void primesTooFewForTheMaskAreRefused() {
    SharedRun run = new SharedRun(1, BigInteger.ONE.shiftLeft(80), 9);
    Shares value = same(run.basis(), BigInteger.ONE);
    assertThrows(
        IllegalArgumentException.class, () -> listen(run, session -> session.split(value, 47)));
  }

  private static Shares same(Basis basis, BigInteger value) {
    return new Shares(basis, Degree.SINGLE, SAMPLES, 1).plus(value);
  }

  private static List<Message> listen(SharedRun run, Consumer<FixedPoint> protocol) {
    Queue<Message> messages = new ConcurrentLinkedQueue<>();
    run.round(
        shamir -> protocol.accept(new FixedPoint(shamir)),
        master -> true,
        new Tap() {
          @Override
          public boolean residues(Envelope envelope, Field field, Block residues) {
            return messages.add(
                new Message(
                    envelope.from().index(),
                    envelope.to().index(),
                    field,
                    new Block().copyOf(residues)));
          }
        });
    return List.copyOf(messages);
  }

  /** Kolmogorov's test against the interval from 0 to 1. */
  private static void assertUniform(DoubleStream samples) {
    double[] sorted = samples.sorted().toArray();
    for (int i = 0; i < sorted.length; i++) {
      assertEquals((i + 0.5) / sorted.length, sorted[i], 0.045);
    }
  }
}
