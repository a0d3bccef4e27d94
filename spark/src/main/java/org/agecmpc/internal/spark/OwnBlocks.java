package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.protocol.OwnGram;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.plain.Secret;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/**
 * The products of an owner's columns with each other. Executors sum them over their parts, and only
 * the total reaches the driver, which shares it.
 */
record OwnBlocks(ExecutorSource source, int realRows) implements Serializable {
  /** Returns the cells of the total for each prime. */
  int[][] sum(JavaPairRDD<Integer, byte[]> parts) {
    return parts.mapPartitionsWithIndex(this::ofPart, false).treeReduce(this::add);
  }

  private Iterator<int[][]> ofPart(int part, Iterator<Tuple2<Integer, byte[]>> chunks) {
    Plan plan = source.contract().plan();
    PartBoundaries parts = source.parts();
    int first = parts.first(part);
    int count = parts.end(part) - first;
    try (PartRows rows = PartRows.of(source, part, realRows)) {
      rows.load(chunks);
      Secret shared = source.contract().protocol().prepare(source.input, rows);
      int[][] sums = new int[plan.points().size()][];
      Arrays.setAll(
          sums,
          prime -> OwnGram.of(plan, source.input, field(prime), shared, first, count).cells());
      return List.<int[][]>of(sums).iterator();
    }
  }

  private int[][] add(int[][] sums, int[][] more) {
    for (int prime = 0; prime < sums.length; prime++) {
      Field field = field(prime);
      for (int cell = 0; cell < sums[prime].length; cell++) {
        sums[prime][cell] = field.reduce((long) sums[prime][cell] + more[prime][cell]);
      }
    }
    return sums;
  }

  /** One prime's block, out of what {@link #sum} returned. */
  Optional<Block> select(int[][] sums, Field field) {
    int side = source.contract().plan().inputs().get(source.input).columns().size() + 1;
    return IntStream.range(0, sums.length)
        .filter(prime -> field(prime).prime() == field.prime())
        .mapToObj(prime -> Block.over(sums[prime], sums[prime].length / side, side))
        .findFirst();
  }

  private Field field(int prime) {
    return source.contract().plan().points().get(prime).field();
  }
}
