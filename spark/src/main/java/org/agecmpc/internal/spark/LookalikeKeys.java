package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterators;
import java.util.stream.StreamSupport;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.plain.Rows;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/** Finds texts that are one key, such as "7" and "007", which sorting does not bring together. */
record LookalikeKeys(ExecutorSource source) implements Serializable {
  /** Stands between two spellings. A quoted key cannot hold it. */
  private static final String AND = "\n";

  /** Takes rows that have passed the first check. */
  void refuse(JavaRDD<Row> rows) {
    List<String> found =
        rows.mapPartitionsToPair(this::spellings)
            .reduceByKey(LookalikeKeys::firstTwo)
            .values()
            .filter(LookalikeKeys::areTwo)
            .take(1);
    if (!found.isEmpty()) {
      throw new BadInputException(
          "%s: %s are the same key; %s"
              .formatted(
                  source.keys().place(source.declared().name()),
                  found.get(0).replace(AND, " and "),
                  SortedRows.advice(source.wanted())));
    }
  }

  private static String firstTwo(String one, String other) {
    return areTwo(one) ? one : areTwo(other) ? other : one + AND + other;
  }

  private static boolean areTwo(String spellings) {
    return spellings.contains(AND);
  }

  /** Each key as it is compared, and as it is spelled. */
  private Iterator<Tuple2<String, String>> spellings(Iterator<Row> partition) {
    RowConverter converter = source.converter();
    KeyColumns keys = source.keys();
    Rows scratch = new Rows(source.declared().columns().size());
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(partition, 0), false)
        .filter(row -> !converter.dropsForKey(row))
        .map(
            row -> {
              scratch.clear();
              converter.append(row, scratch);
              return new Tuple2<>(Objects.requireNonNull(scratch.key(0)), keys.quote(row));
            })
        .iterator();
  }
}
