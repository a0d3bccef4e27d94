package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * One worker's shares of a column of integers, bit by bit, from the lowest. Immutable. Operations
 * only build a circuit; the {@link Evaluator} runs it when the bits are needed, with all ANDs of
 * one depth in one trip.
 */
public final class Bits {
  final List<BitGate> gates;
  private final int rows;
  private final boolean signed;

  Bits(int rows, List<BitGate> gates, boolean signed) {
    this.rows = rows;
    this.gates = List.copyOf(gates);
    this.signed = signed;
  }

  /** The unsigned number whose bits are those of all parts, from the lowest. */
  public static Bits concat(List<Bits> parts) {
    parts.forEach(part -> parts.get(0).requireRows(part));
    return parts.get(0).unsigned(parts.stream().flatMap(part -> part.gates.stream()).toList());
  }

  public int rows() {
    return rows;
  }

  public int width() {
    return gates.size();
  }

  /** Whether the integers are in two's complement. */
  public boolean isSigned() {
    return signed;
  }

  /** The largest absolute value that a row can have. */
  public BigInteger bound() {
    return signed
        ? BigInteger.ONE.shiftLeft(width() - 1)
        : BigInteger.ONE.shiftLeft(width()).subtract(BigInteger.ONE);
  }

  public Bits bit(int position) {
    return range(position, position + 1);
  }

  /** The unsigned number that the bits from one position up to another make. */
  public Bits range(int from, int to) {
    return unsigned(gates.subList(from, to));
  }

  public Bits not() {
    return new Bits(rows, gates.stream().map(BitGate::not).toList(), signed);
  }

  /** Bit by bit. The other may be one bit, which goes with each of these. */
  public Bits xor(Bits other) {
    return each(other, BitGate::xor);
  }

  /** Bit by bit. The other may be one bit, which goes with each of these. */
  public Bits and(Bits other) {
    return each(other, BitGate::and);
  }

  private Bits each(Bits other, BinaryOperator<BitGate> operation) {
    requireRows(other);
    if (other.width() != 1 && other.width() != width()) {
      throw new IllegalArgumentException("these do not fit: " + this + " and " + other);
    }
    List<BitGate> results = new ArrayList<>();
    for (int at = 0; at < width(); at++) {
      results.add(operation.apply(gates.get(at), other.gates.get(at % other.width())));
    }
    return new Bits(rows, results, signed);
  }

  /** One bit: whether all bits of a row are 0. */
  public Bits isZero() {
    return unsigned(List.of(all(not().gates)));
  }

  private static BitGate all(List<BitGate> some) {
    if (some.size() < 2) {
      return some.isEmpty() ? BitGate.ONE : some.get(0);
    }
    int half = some.size() / 2;
    return all(some.subList(0, half)).and(all(some.subList(half, some.size())));
  }

  /** One bit: whether a row is less than the other's, which has the same width and kind. */
  public Bits isLessThan(Bits other) {
    requireRows(other);
    if (other.width() != width() || other.signed != signed) {
      throw new IllegalArgumentException("these do not fit: " + this + " and " + other);
    }
    // a < b exactly when (2ʷ − 1 − a) + b carries.
    List<BitGate> sum =
        Adder.sum(List.of(inOrder().not().gates, other.inOrder().gates), width() + 1);
    return unsigned(List.of(sum.get(width())));
  }

  /** Unsigned numbers that are in the same order as these. */
  public Bits inOrder() {
    return signed ? concat(List.of(range(0, width() - 1), bit(width() - 1).not())) : this;
  }

  private Bits unsigned(List<BitGate> some) {
    return new Bits(rows, some, false);
  }

  private void requireRows(Bits other) {
    if (other.rows != rows) {
      throw new IllegalArgumentException("these do not fit: " + this + " and " + other);
    }
  }

  @Override
  public String toString() {
    return "Bits[" + rows + " rows of " + width() + (signed ? ", signed]" : "]");
  }
}
