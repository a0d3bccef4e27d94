package org.agecmpc.internal.formats.parquet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.parquet.ParquetCell.Kind;
import org.agecmpc.internal.table.plain.FloatWidth;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;

/** Turns a stored value into a cell, by the type of its column. */
@FunctionalInterface
interface CellDecoder {
  void decode(ColumnReader in, ParquetCell cell);

  /** Old writers annotate a column with a converted type, new ones with a logical type or both. */
  static CellDecoder of(SchemaElement column) throws IOException {
    LogicalType logical = column.isSetLogicalType() ? column.getLogicalType() : new LogicalType();
    String converted = String.valueOf(column.getConverted_type());
    if (logical.isSetDECIMAL() || converted.equals("DECIMAL")) {
      return decimal(
          column, logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : column.getScale());
    }
    CellDecoder moment = MomentDecoders.of(column, logical, converted);
    if (moment != null) {
      return moment;
    }
    boolean unsigned =
        logical.isSetINTEGER() ? !logical.getINTEGER().isIsSigned() : converted.startsWith("UINT");
    return switch (column.getType()) {
      case BOOLEAN -> (in, cell) -> cell.setText(Kind.TEXT, in.getBoolean() ? "true" : "false");
      case INT32 ->
          (in, cell) ->
              cell.setNumber(
                  unsigned ? Integer.toUnsignedLong(in.getInteger()) : in.getInteger(), 0);
      case INT64 ->
          (in, cell) -> {
            if (unsigned && in.getLong() < 0) {
              cell.setNumber(new BigDecimal(Long.toUnsignedString(in.getLong())));
            } else {
              cell.setNumber(in.getLong(), 0);
            }
          };
      case FLOAT -> (in, cell) -> cell.setFloat(in.getFloat());
      case DOUBLE -> (in, cell) -> cell.setDouble(in.getDouble());
      default ->
          logical.isSetFLOAT16()
              ? CellDecoder::half
              : logical.isSetUUID() ? CellDecoder::uuid : CellDecoder::text;
    };
  }

  private static CellDecoder decimal(SchemaElement column, int scale) throws IOException {
    ParquetFile.require(
        scale >= 0 && scale <= ReadLimits.EXPONENT,
        "a decimal's scale is past the limit of " + ReadLimits.EXPONENT);
    return switch (column.getType()) {
      case INT32 -> (in, cell) -> cell.setNumber(in.getInteger(), scale);
      case INT64 -> (in, cell) -> cell.setNumber(in.getLong(), scale);
      default ->
          (in, cell) -> {
            BigInteger digits = new BigInteger(in.getBinary().getBytesUnsafe());
            if (digits.bitLength() < Long.SIZE) {
              cell.setNumber(digits.longValue(), scale);
            } else if (digits.bitLength() * Math.log10(2) <= ReadLimits.DIGITS) {
              cell.setNumber(new BigDecimal(digits, scale));
            } else {
              throw new UncheckedIOException(
                  new IOException(
                      "a decimal is past the limit of " + ReadLimits.DIGITS + " digits"));
            }
          };
    };
  }

  /** A sign, five bits of exponent and ten of fraction. */
  private static void half(ColumnReader in, ParquetCell cell) {
    short bits = in.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN).getShort();
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size = exponent == 0 ? fraction * 0x1p-24 : Math.scalb(1024.0 + fraction, exponent - 25);
    if (exponent == 31) {
      size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    cell.setDouble(bits < 0 ? -size : size);
    cell.width = FloatWidth.HALF;
  }

  private static void uuid(ColumnReader in, ParquetCell cell) {
    ByteBuffer bytes = in.getBinary().toByteBuffer();
    cell.setText(Kind.TEXT, new UUID(bytes.getLong(), bytes.getLong()).toString());
  }

  /** Bytes that are not text, such as hashed ids, are spelled in hex so that they stay distinct. */
  private static void text(ColumnReader in, ParquetCell cell) {
    if (in.getBinary().length() > 4 * ReadLimits.CELL_CHARACTERS) {
      throw new UncheckedIOException(
          new IOException(
              "a cell is past the limit of " + ReadLimits.CELL_CHARACTERS + " characters"));
    }
    byte[] bytes = in.getBinary().getBytesUnsafe();
    String text = new String(bytes, StandardCharsets.UTF_8);
    boolean readable =
        Arrays.equals(bytes, text.getBytes(StandardCharsets.UTF_8))
            && text.chars().allMatch(c -> c >= ' ' || Character.isWhitespace(c));
    cell.setText(Kind.TEXT, readable ? text : "0x" + HexFormat.of().formatHex(bytes));
  }
}
