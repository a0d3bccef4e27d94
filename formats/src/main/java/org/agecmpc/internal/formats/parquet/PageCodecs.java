package org.agecmpc.internal.formats.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;

/** The compressions of pages, all in plain Java. */
final class PageCodecs {
  private PageCodecs() {}

  /** Unpacks the bytes from a position on, which must give exactly the stated size. */
  static byte[] unpack(CompressionCodec codec, byte[] packed, int from, int size)
      throws IOException {
    byte[] page = new byte[size];
    int length = packed.length - from;
    if (size == 0) {
      return page;
    }
    InputStream stream = new ByteArrayInputStream(packed, from, length);
    int filled =
        switch (codec) {
          case UNCOMPRESSED -> drain(stream, page);
          case GZIP -> drain(new GZIPInputStream(stream, 1 << 13), page);
          case BROTLI -> drain(new BrotliInputStream(stream), page);
          case SNAPPY -> block(new SnappyDecompressor(), packed, from, page);
          case ZSTD ->
              block(new ZstdDecompressor(), ZstdFrames.withSmallWindows(packed, from), from, page);
          case LZ4_RAW -> block(new Lz4Decompressor(), packed, from, page);
          case LZ4 -> framedLz4(packed, from, page);
          case LZO -> throw new IOException("LZO is not read; choose Snappy or Zstandard");
        };
    ParquetFile.require(filled == size, "a page does not have the size that it claims");
    return page;
  }

  static byte[] snappy(byte[] page) {
    SnappyCompressor compressor = new SnappyCompressor();
    byte[] packed = new byte[compressor.maxCompressedLength(page.length)];
    return Arrays.copyOf(
        packed, compressor.compress(page, 0, page.length, packed, 0, packed.length));
  }

  private static int block(Decompressor codec, byte[] packed, int from, byte[] page) {
    return codec.decompress(packed, from, packed.length - from, page, 0, page.length);
  }

  /** Reading past the end makes gzip compare its checksum. */
  private static int drain(InputStream stream, byte[] page) throws IOException {
    try (stream) {
      return stream.readNBytes(page, 0, page.length) + (stream.read() < 0 ? 0 : 1);
    }
  }

  /**
   * Spark's LZ4: each frame gives its unpacked size, and then blocks that each give their packed
   * size. Other writers mean one bare block by the same name.
   */
  private static int framedLz4(byte[] packed, int from, byte[] page) {
    Decompressor codec = new Lz4Decompressor();
    ByteBuffer in = ByteBuffer.wrap(packed).position(from);
    if (in.remaining() < 2 * Integer.BYTES
        || Integer.toUnsignedLong(in.getInt(from)) > page.length) {
      return block(codec, packed, from, page);
    }
    int filled = 0;
    while (in.hasRemaining()) {
      for (int end = filled + in.getInt(); filled < end; ) {
        int length = in.getInt();
        filled += codec.decompress(packed, in.position(), length, page, filled, end - filled);
        in.position(in.position() + length);
      }
    }
    return filled;
  }
}
