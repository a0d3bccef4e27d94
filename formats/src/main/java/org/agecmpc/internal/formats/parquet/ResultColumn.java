package org.agecmpc.internal.formats.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;

/**
 * A column that is to be written.
 *
 * @param plain a row's value in Parquet's plain encoding
 */
record ResultColumn(SchemaElement schema, IntFunction<byte[]> plain) {
  /** What pandas calls an index without a name. */
  static final String ROW_NAMES = "__index_level_0__";

  /** The digits of a decimal of 16 bytes, which every reader knows. */
  private static final int USUAL_DIGITS = 38;

  /** The digits of a decimal of 32 bytes, the longest that Arrow knows. */
  private static final int MOST_DIGITS = 76;

  static ResultColumn rowNames(List<String> names) {
    SchemaElement schema =
        required(ROW_NAMES, Type.BYTE_ARRAY)
            .setConverted_type(ConvertedType.UTF8)
            .setLogicalType(LogicalType.STRING(new StringType()));
    return new ResultColumn(
        schema,
        row -> {
          byte[] text = names.get(row).getBytes(StandardCharsets.UTF_8);
          return littleEndian(Integer.BYTES + text.length).putInt(text.length).put(text).array();
        });
  }

  /** Integers if they fit, else decimals, and doubles only if rounding is allowed and needed. */
  static ResultColumn numbers(String name, Matrix matrix, int column, Path path, boolean exact) {
    int scale = 0;
    BigDecimal largest = BigDecimal.ZERO;
    for (int row = 0; row < matrix.rows(); row++) {
      BigDecimal cell = matrix.get(row, column);
      scale = cell.scale() > scale ? Math.max(scale, cell.stripTrailingZeros().scale()) : scale;
      largest = largest.max(cell.abs());
    }
    IntFunction<BigDecimal> cells = row -> matrix.get(row, column);
    int digits = Math.max(scale, largest.setScale(scale, RoundingMode.UNNECESSARY).precision());
    if (scale == 0 && largest.toBigInteger().bitLength() < Long.SIZE) {
      return new ResultColumn(
          required(name, Type.INT64),
          row -> littleEndian(Long.BYTES).putLong(cells.apply(row).longValueExact()).array());
    } else if (digits <= (exact ? MOST_DIGITS : USUAL_DIGITS)) {
      return decimals(name, cells, digits <= USUAL_DIGITS ? USUAL_DIGITS : MOST_DIGITS, scale);
    } else if (!exact && Double.isFinite(largest.doubleValue())) {
      return new ResultColumn(
          required(name, Type.DOUBLE),
          row -> littleEndian(Double.BYTES).putDouble(cells.apply(row).doubleValue()).array());
    }
    throw new BadInputException(
        path
            + " cannot hold the exact result: column "
            + (column + 1)
            + " needs more than "
            + MOST_DIGITS
            + " digits; write .csv or .mtx, which keep every digit"
            + (exact ? ", or pass --round-output" : ""));
  }

  private static ResultColumn decimals(
      String name, IntFunction<BigDecimal> cells, int digits, int scale) {
    int length = digits == USUAL_DIGITS ? 16 : 32;
    SchemaElement schema =
        required(name, Type.FIXED_LEN_BYTE_ARRAY)
            .setType_length(length)
            .setConverted_type(ConvertedType.DECIMAL)
            .setPrecision(digits)
            .setScale(scale)
            .setLogicalType(LogicalType.DECIMAL(new DecimalType(scale, digits)));
    return new ResultColumn(
        schema,
        row -> {
          BigInteger value =
              cells.apply(row).setScale(scale, RoundingMode.UNNECESSARY).unscaledValue();
          byte[] shortest = value.toByteArray();
          byte[] padded = new byte[length];
          Arrays.fill(padded, (byte) (value.signum() < 0 ? -1 : 0));
          System.arraycopy(shortest, 0, padded, length - shortest.length, shortest.length);
          return padded;
        });
  }

  private static SchemaElement required(String name, Type type) {
    return new SchemaElement(name).setType(type).setRepetition_type(FieldRepetitionType.REQUIRED);
  }

  static ByteBuffer littleEndian(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
