package org.agecmpc.internal.spark;

import java.util.Comparator;
import java.util.List;
import org.apache.spark.Partition;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.rdd.ShuffledRDD;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.math.Ordering$;
import scala.reflect.ClassTag;

/**
 * Brings the chunks of each part to one task, in order. Every row takes this shuffle: if only the
 * parts that straddle two partitions did, their late arrival would show where partitions end.
 */
final class PartShuffle extends ShuffledRDD<Integer, byte[], byte[]> {
  private static final long serialVersionUID = 1L;

  private PartShuffle(JavaPairRDD<Integer, byte[]> chunks, Partitioner parts) {
    super(chunks.rdd(), parts, rowTag(), chunkTag(), chunkTag());
  }

  /** Takes chunks under their first rows, and returns one partition for each part. */
  static JavaPairRDD<Integer, byte[]> of(
      JavaPairRDD<Integer, byte[]> chunks, PartBoundaries parts) {
    return JavaPairRDD.fromRDD(
        new PartShuffle(chunks, new ByPart(parts.count(), parts.rowsPerPart()))
            .setKeyOrdering(
                Ordering$.MODULE$.comparatorToOrdering(Comparator.<Integer>naturalOrder())),
        rowTag(),
        chunkTag());
  }

  private static ClassTag<Integer> rowTag() {
    return ClassTag.apply(Integer.class);
  }

  private static ClassTag<byte[]> chunkTag() {
    return ClassTag.apply(byte[].class);
  }

  /**
   * None. Spark would prefer the host that holds most of a part's compressed bytes, and workers see
   * which host sends each part, and in what order.
   */
  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    return CollectionConverters.asScala(List.<String>of()).toList();
  }

  private static final class ByPart extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final int count;
    private final int rowsPerPart;

    ByPart(int count, int rowsPerPart) {
      this.count = count;
      this.rowsPerPart = rowsPerPart;
    }

    @Override
    public int numPartitions() {
      return count;
    }

    @Override
    public int getPartition(Object firstRow) {
      return (Integer) firstRow / rowsPerPart;
    }
  }
}
