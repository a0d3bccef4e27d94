package org.agecmpc.internal.formats.parquet;

/**
 * From level 20 on, a Zstandard frame asks for a window of more than the 8 MiB that the library
 * grants. A page is unpacked whole and needs no window, so its frames are made to ask for less. RFC
 * 8878 has their layout.
 */
final class ZstdFrames {
  private static final int MAGIC_BYTES = 4;

  /** The descriptor of a window of 2²³ bytes. */
  private static final int LARGEST_WINDOW = (23 - 10) << 3;

  private static final int REPEATED_BYTE = 1;

  private ZstdFrames() {}

  /** Changes the frames from a position on, in place. */
  static byte[] withSmallWindows(byte[] packed, int from) {
    for (int at = from; at < packed.length; ) {
      at += MAGIC_BYTES;
      int flags = Byte.toUnsignedInt(packed[at++]);
      boolean hasWindow = (flags & 0x20) == 0;
      if (hasWindow) {
        packed[at] = (byte) Math.min(Byte.toUnsignedInt(packed[at]), LARGEST_WINDOW);
        at++;
      }
      int dictionaryBytes = (1 << (flags & 3)) >> 1;
      int sizeBytes = flags >> 6 == 0 && hasWindow ? 0 : 1 << (flags >> 6);
      int checksumBytes = flags & 4;
      at = afterBlocks(packed, at + dictionaryBytes + sizeBytes) + checksumBytes;
    }
    return packed;
  }

  private static int afterBlocks(byte[] packed, int first) {
    int at = first;
    int header;
    do {
      header = (packed[at] & 0xff) | (packed[at + 1] & 0xff) << 8 | (packed[at + 2] & 0xff) << 16;
      at += 3 + ((header >> 1 & 3) == REPEATED_BYTE ? 1 : header >> 3);
    } while ((header & 1) == 0);
    return at;
  }
}
