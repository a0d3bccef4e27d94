package org.agecmpc.internal.net.results;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.agecmpc.CmpcException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.disk.Directories;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.OwnerOnly;
import org.agecmpc.internal.net.wire.Proposal;

/**
 * One kept result: a line with the format's version, the job's id, the time, a stored plan, the
 * costs, the outcome and a CRC-32C of all that. Only its owner can read it, and it is replaced
 * whole or not at all.
 */
record ResultFile(Path path) {
  static final String LATER = "it is from a later version of cmpc";

  private static final String FORMAT = "cmpc result ";
  private static final byte[] MAGIC = (FORMAT + "1\n").getBytes(StandardCharsets.US_ASCII);
  private static final int BUFFER_BYTES = 1 << 16;

  private interface Body {
    void write(CodedOutputStream out) throws IOException;
  }

  void write(Finding finding) throws IOException {
    write(
        finding.stamp(),
        out -> {
          Proposal plan = finding.contract().agreed();
          out.writeBytesNoTag(plan == null ? ByteString.EMPTY : plan.toByteString());
          writeCosts(out, finding.waiting(), finding.computing(), finding.bytes());
          OutcomeCodec.write(out, finding.outcome());
        });
  }

  void write(Finding.Stamp stamp, CmpcException verdict) throws IOException {
    write(
        stamp,
        out -> {
          out.writeBytesNoTag(ByteString.EMPTY);
          writeCosts(out, Duration.ZERO, Duration.ZERO, 0);
          OutcomeCodec.write(out, verdict);
        });
  }

  private static void writeCosts(
      CodedOutputStream out, Duration waiting, Duration computing, long bytes) throws IOException {
    out.writeUInt64NoTag(waiting.toNanos());
    out.writeUInt64NoTag(computing.toNanos());
    out.writeUInt64NoTag(bytes);
  }

  private void write(Finding.Stamp stamp, Body body) throws IOException {
    Path directory = Objects.requireNonNull(path.getParent());
    Path draft =
        Files.createTempFile(directory, ".", ".draft", OwnerOnly.attributes(path, "rw-------"));
    try {
      try (FileChannel file = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        CRC32C crc = new CRC32C();
        OutputStream bytes = new CheckedOutputStream(Channels.newOutputStream(file), crc);
        CodedOutputStream out = CodedOutputStream.newInstance(bytes, BUFFER_BYTES);
        out.writeRawBytes(MAGIC);
        out.writeStringNoTag(stamp.jobId());
        out.writeSInt64NoTag(stamp.time().getEpochSecond());
        body.write(out);
        out.flush();
        bytes.write(ByteBuffer.allocate(Integer.BYTES).putInt((int) crc.getValue()).array());
        file.force(false);
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
      Directories.sync(directory);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Reads no more than the start, and so checks nothing. */
  Finding.Stamp stamp() throws IOException {
    try (InputStream file = Files.newInputStream(path)) {
      return stamp(open(file));
    }
  }

  /** Returns the finding, or throws the verdict that was kept in its place. */
  Finding read(Contract own) throws IOException {
    try (InputStream file = Files.newInputStream(path)) {
      CodedInputStream in = open(file);
      verify();
      Finding.Stamp stamp = stamp(in);
      Contract contract = following(own, in.readBytes());
      Duration waiting = Duration.ofNanos(in.readUInt64());
      Duration computing = Duration.ofNanos(in.readUInt64());
      long bytes = in.readUInt64();
      return new Finding(
          stamp, contract, OutcomeCodec.read(in, own.job().spec()), waiting, computing, bytes);
    }
  }

  /** The plan serves only reports, so a cluster that no longer suits it must not bar the result. */
  private static Contract following(Contract own, ByteString plan) throws IOException {
    try {
      return plan.isEmpty()
          ? own
          : Contract.following(own.job(), own.cluster(), Proposal.parseFrom(plan));
    } catch (RefusedException unsuited) {
      return own;
    }
  }

  private static CodedInputStream open(InputStream file) throws IOException {
    byte[] magic = file.readNBytes(MAGIC.length);
    if (!Arrays.equals(magic, MAGIC)) {
      boolean later = new String(magic, StandardCharsets.US_ASCII).matches(FORMAT + "\\d[\\d\n]");
      throw new StreamCorruptedException(later ? LATER : "it is damaged");
    }
    return CodedInputStream.newInstance(file, BUFFER_BYTES);
  }

  private static Finding.Stamp stamp(CodedInputStream in) throws IOException {
    String id = in.readString();
    long second = in.readSInt64();
    if (second < 0 || second > Instant.MAX.getEpochSecond()) {
      throw new StreamCorruptedException("it is damaged");
    }
    return new Finding.Stamp(id, Instant.ofEpochSecond(second));
  }

  private void verify() throws IOException {
    CRC32C crc = new CRC32C();
    try (InputStream file = Files.newInputStream(path)) {
      InputStream checked = new CheckedInputStream(file, crc);
      for (long left = Files.size(path) - Integer.BYTES; left > 0; left -= BUFFER_BYTES) {
        checked.readNBytes((int) Math.min(left, BUFFER_BYTES));
      }
      byte[] expected = ByteBuffer.allocate(Integer.BYTES).putInt((int) crc.getValue()).array();
      if (!Arrays.equals(file.readNBytes(Integer.BYTES), expected)) {
        throw new StreamCorruptedException("it is damaged");
      }
    }
  }
}
