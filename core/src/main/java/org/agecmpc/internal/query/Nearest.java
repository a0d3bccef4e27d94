package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;

/** The nearest integer to each of some quantities over a divisor, with halves rounded up. */
public record Nearest(List<Quantity> inputs, BigInteger divisor) implements Derivation {

  public Nearest {
    inputs = List.copyOf(inputs);
  }

  private static BigInteger largest(List<BigInteger> bounds) {
    return bounds.stream().reduce(BigInteger.ONE, BigInteger::max);
  }

  @Override
  public BigInteger bound(List<BigInteger> bounds) {
    return largest(bounds).divide(divisor).add(BigInteger.ONE);
  }

  @Override
  public BigInteger range(List<BigInteger> bounds, int z) {
    return Division.range(largest(bounds), divisor, z);
  }

  @Override
  public Residues apply(Evaluator evaluator, List<Residues> columns) {
    return Division.rounded(evaluator, Residues.beside(columns), divisor);
  }
}
