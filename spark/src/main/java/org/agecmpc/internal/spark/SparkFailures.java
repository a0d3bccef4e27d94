package org.agecmpc.internal.spark;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;

/**
 * Turns Spark's failures into ours. Once rows are read, any message may quote a cell, so ours gives
 * only the kind of failure, and does not keep Spark's as its cause.
 */
final class SparkFailures {
  /** The SQL standard's class of data exceptions: bad casts, overflows, malformed records. */
  private static final String DATA_EXCEPTION = "22";

  private static final List<String> WRONG_FILES =
      List.of(
          "FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER",
          "FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH");

  private static final String SEE_LOG = "Spark's own log has the details, which may quote a cell";

  private SparkFailures() {}

  static RuntimeException explain(Exception failure, String input) {
    List<Throwable> chain =
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause).toList();
    for (Throwable cause : chain) {
      if (cause instanceof CmpcException known) {
        return known;
      }
    }
    for (Throwable cause : chain) {
      if (cause instanceof SparkThrowable spark && blamesTheData(spark)) {
        return new BadInputException(
            "Spark cannot read or convert a value of %s (%s); correct the table or the query. %s"
                .formatted(input, kind(cause), SEE_LOG));
      }
    }
    if (failure instanceof AnalysisException || failure instanceof ClassNotFoundException) {
      String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
      return new BadInputException("Spark cannot read " + input + ": " + reason, failure);
    }
    if (failure instanceof RuntimeException bug && !(failure instanceof SparkThrowable)) {
      return bug;
    }
    List<String> kinds = chain.stream().map(SparkFailures::kind).distinct().toList();
    return new IncompleteException(
        "Spark gave up, and %s is not submitted (%s). %s"
            .formatted(input, String.join(", from ", kinds), SEE_LOG));
  }

  private static boolean blamesTheData(SparkThrowable failure) {
    return String.valueOf(failure.getSqlState()).startsWith(DATA_EXCEPTION)
        || WRONG_FILES.contains(condition(failure));
  }

  private static String kind(Throwable failure) {
    String condition = failure instanceof SparkThrowable spark ? condition(spark) : "";
    return condition.isEmpty() ? failure.getClass().getSimpleName() : condition;
  }

  // Spark 3 has no getCondition.
  @SuppressWarnings("deprecation")
  private static String condition(SparkThrowable failure) {
    return Objects.requireNonNullElse(failure.getErrorClass(), "");
  }
}
