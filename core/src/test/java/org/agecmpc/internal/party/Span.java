package org.agecmpc.internal.party;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The space that some vectors span modulo a prime, by Gaussian elimination. */
public final class Span {
  private final int prime;
  private final List<long[]> rows = new ArrayList<>();
  private final List<Integer> pivots = new ArrayList<>();

  public Span(int prime) {
    this.prime = prime;
  }

  public void add(int[] vector) {
    long[] rest = Arrays.stream(vector).mapToLong(cell -> Math.floorMod(cell, prime)).toArray();
    for (int k = 0; k < rows.size(); k++) {
      long[] row = rows.get(k);
      long pivot = row[pivots.get(k)];
      long factor = prime - rest[pivots.get(k)];
      for (int i = 0; i < rest.length; i++) {
        rest[i] = (rest[i] * pivot + row[i] * factor) % prime;
      }
    }
    for (int i = 0; i < rest.length; i++) {
      if (rest[i] != 0) {
        rows.add(rest);
        pivots.add(i);
        return;
      }
    }
  }

  public int rank() {
    return rows.size();
  }
}
