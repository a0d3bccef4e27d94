package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Draws;

/**
 * Where shares live: polynomials of degree z, at each worker's point in each prime. A "prime" in
 * this package's arguments is a position in this list.
 */
public record Basis(int z, List<Points> points) {
  public Basis {
    points = List.copyOf(points);
  }

  public int primes() {
    return points.size();
  }

  public Field field(int prime) {
    return points.get(prime).field();
  }

  public List<Field> fields() {
    return points.stream().map(Points::field).toList();
  }

  /** The product of the primes. */
  public BigInteger modulus() {
    BigInteger product = BigInteger.ONE;
    for (Points each : points) {
      product = product.multiply(BigInteger.valueOf(each.field().prime()));
    }
    return product;
  }

  public int smallestPrime() {
    return fields().stream().mapToInt(Field::prime).min().orElseThrow();
  }

  /** The fewest first primes whose product exceeds a range. */
  public Basis covering(BigInteger range) {
    BigInteger product = BigInteger.ONE;
    for (int prime = 0; prime < primes(); prime++) {
      product = product.multiply(BigInteger.valueOf(field(prime).prime()));
      if (product.compareTo(range) > 0) {
        return part(0, prime + 1);
      }
    }
    throw new IllegalArgumentException("too few primes for " + range.bitLength() + " bits");
  }

  /** These primes, and after them as many of the largest others as it takes to exceed a range. */
  public Basis extended(BigInteger range) {
    return after(points, range);
  }

  /** The fewest of the largest primes that exceed a range, for the same workers. */
  Basis unrelated(BigInteger range) {
    return after(List.of(), range);
  }

  /** Shamir's scheme is private at any distinct points but 0, so worker n has n + 1. */
  private Basis after(List<Points> first, BigInteger range) {
    Basis start = new Basis(z, first);
    Set<Integer> taken = start.fields().stream().map(Field::prime).collect(Collectors.toSet());
    int[] numbers = IntStream.rangeClosed(1, points.get(0).size()).toArray();
    List<Points> all = new ArrayList<>(first);
    BigInteger product = start.modulus();
    for (int prime = Field.LIMIT - 1; product.compareTo(range) <= 0; prime -= 2) {
      if (Field.isPrime(prime) && !taken.contains(prime)) {
        all.add(Points.reducing(new Field(prime), numbers));
        product = product.multiply(BigInteger.valueOf(prime));
      }
    }
    return new Basis(z, all);
  }

  /** Any primes for the same workers. Those that this has keep their points. */
  public Basis over(List<Field> fields) {
    int[] numbers = IntStream.rangeClosed(1, points.get(0).size()).toArray();
    return new Basis(
        z,
        fields.stream()
            .map(
                field ->
                    points.stream()
                        .filter(own -> own.field().prime() == field.prime())
                        .findFirst()
                        .orElseGet(() -> Points.reducing(field, numbers)))
            .toList());
  }

  /** Some neighbouring primes. */
  public Basis part(int firstPrime, int count) {
    return new Basis(z, points.subList(firstPrime, firstPrime + count));
  }

  /** The weights that give a secret from the shares of these workers, if its degree is lower. */
  int[] weights(int prime, int[] workers) {
    return lagrange(field(prime), pointsOf(prime, workers), 0);
  }

  int[] pointsOf(int prime, int[] workers) {
    return Arrays.stream(workers).map(points.get(prime)::point).toArray();
  }

  /** The weights that give a polynomial's value at x from its values at distinct nodes. */
  static int[] lagrange(Field field, int[] nodes, int x) {
    int[] weights = new int[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      int above = 1;
      int below = 1;
      for (int j = 0; j < nodes.length; j++) {
        if (j != i) {
          above = field.multiply(above, field.subtract(x, nodes[j]));
          below = field.multiply(below, field.subtract(nodes[i], nodes[j]));
        }
      }
      weights[i] = field.multiply(above, field.inverse(below));
    }
    return weights;
  }

  /** Shares a block on fresh polynomials of degree z, and returns a block for each worker. */
  List<Block> deal(int prime, Block secret, int[] workers, Draws draws) {
    Field field = field(prime);
    int[][] coefficients = new int[z + 1][];
    coefficients[0] = secret.cells();
    for (int k = 1; k <= z; k++) {
      coefficients[k] = new int[secret.size()];
      draws.residues(field, coefficients[k], 0, secret.size());
    }
    List<Block> shares = new ArrayList<>();
    for (int point : pointsOf(prime, workers)) {
      int[] powers = new int[z + 1];
      Arrays.setAll(powers, k -> field.power(point, k));
      Block share = new Block(secret.rows(), secret.columns());
      Arithmetic.combine(
          field, powers, coefficients, new int[z + 1], share.cells(), 0, share.size());
      shares.add(share);
    }
    return shares;
  }
}
