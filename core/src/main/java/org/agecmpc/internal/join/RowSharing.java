package org.agecmpc.internal.join;

import java.util.Arrays;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.shamir.Basis;

/**
 * Converts, in one prime, between Shamir shares and the terms that a {@link Shuffle} takes and
 * gives. On the way back, each worker of the last group shares its term with degree z. The pieces
 * for the z workers outside come from seeds, and any z pieces of a term are uniform.
 */
final class RowSharing {
  private final Committee committee;
  private final Points points;
  private final Field field;
  private final int lastGroup;
  private final int[] outside;
  private final Block[] seeded;
  private final Block piece = new Block();

  RowSharing(Committee committee, Points points, int lastGroup) {
    this.committee = committee;
    this.points = points;
    this.lastGroup = lastGroup;
    field = points.field();
    outside = committee.seats(~lastGroup);
    seeded = Arrays.stream(outside).mapToObj(seat -> new Block()).toArray(Block[]::new);
  }

  /** For a worker of the first group: turns shares into terms. */
  void toTerms(int[] cells, int length) {
    int[] seats = committee.seats(committee.firstGroup());
    int[] nodes = Arrays.stream(seats).map(this::point).toArray();
    int weight = Basis.lagrange(field, nodes, 0)[Arrays.binarySearch(seats, committee.self())];
    Arithmetic.scale(field, weight, cells, 0, length);
  }

  /** Whether this worker is in the last group. */
  boolean holdsTerms() {
    return committee.isIn(lastGroup);
  }

  /**
   * Replaces the last group's terms by new shares. Other workers give a block of the same shape.
   */
  void toShares(Block cells) {
    Context context = committee.context();
    int[] holders = committee.others(lastGroup);
    int size = cells.size();
    piece.resize(cells.rows(), cells.columns());
    if (!holdsTerms()) {
      cells.clear();
      for (int holder : holders) {
        committee.sharedWith(holder).residues(field, piece.cells(), 0, size);
        Arithmetic.addScaled(field, 1, piece.cells(), 0, cells.cells(), 0, size);
      }
      return;
    }
    int[] nodes = new int[outside.length + 1];
    int[][] values = new int[nodes.length][];
    values[0] = cells.cells();
    for (int k = 0; k < outside.length; k++) {
      nodes[k + 1] = point(outside[k]);
      values[k + 1] = seeded[k].resize(1, size).cells();
      committee.sharedWith(outside[k]).residues(field, values[k + 1], 0, size);
    }
    int[] offsets = new int[nodes.length];
    for (int holder : holders) {
      Arithmetic.combine(
          field,
          Basis.lagrange(field, nodes, point(holder)),
          values,
          offsets,
          piece.cells(),
          0,
          size);
      context.send(committee.party(holder), piece);
    }
    Arithmetic.combine(
        field,
        Basis.lagrange(field, nodes, point(committee.self())),
        values,
        offsets,
        cells.cells(),
        0,
        size);
    for (int holder : holders) {
      context.receive(committee.party(holder), field, piece);
      Arithmetic.addScaled(field, 1, piece.cells(), 0, cells.cells(), 0, size);
    }
  }

  private int point(int seat) {
    return points.point(committee.party(seat).index());
  }
}
