package org.agecmpc.internal.net.records;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Set;
import org.agecmpc.internal.disk.Directories;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.OwnerOnly;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.wire.Proposal;

/** A file of JSON lines that only its owner can read, and that several processes may add to. */
record RecordFile(Path path) {
  /** The version of the lines' format. A key may be added without a new one. */
  static final int VERSION = 1;

  private static final JsonFactory JSON = new JsonFactory();

  /** A file's lock keeps out other processes only, and throws at another thread of this one. */
  private static final Object THREADS = new Object();

  /** Writes a line's own keys. */
  interface Fields {
    void write(JsonGenerator json) throws IOException;
  }

  /** A whole line: the version, the time, the job and the given keys. */
  static byte[] line(Contract contract, Fields fields) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeNumberField("version", VERSION);
      json.writeStringField("time", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
      json.writeStringField("jobId", contract.id());
      json.writeStringField("jobName", contract.job().name());
      if (Contract.storesPlan(contract.job())) {
        Proposal agreed = contract.agreed();
        json.writeStringField("plan", agreed == null ? null : PlanFormat.digest(agreed.getPlan()));
      }
      fields.write(json);
      json.writeEndObject();
    }
    bytes.write('\n');
    return bytes.toByteArray();
  }

  /** Opens the file, and creates it durably if need be. */
  FileChannel open(StandardOpenOption mode) throws IOException {
    // Opening a pipe could wait for ever, and a device keeps nothing.
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new IOException("it is not a regular file");
    }
    FileChannel file =
        FileChannel.open(
            path, Set.of(StandardOpenOption.CREATE, mode), OwnerOnly.attributes(path, "rw-------"));
    try {
      if (file.size() == 0) {
        Directories.syncNameOf(path);
      }
      return file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /**
   * Adds a line, and returns the position of its end.
   *
   * @param durable whether to wait until it would survive a loss of power
   */
  long append(byte[] line, boolean durable) throws IOException {
    synchronized (THREADS) {
      try (FileChannel out = open(StandardOpenOption.APPEND);
          FileChannel in = FileChannel.open(path)) {
        out.lock();
        ByteBuffer bytes = ByteBuffer.allocate(line.length + 1);
        // A line that a full disk cut short must not spoil this one.
        if (out.size() > 0 && !holds(in, out.size() - 1, new byte[] {'\n'})) {
          bytes.put((byte) '\n');
        }
        for (bytes.put(line).flip(); bytes.hasRemaining(); ) {
          out.write(bytes);
        }
        if (durable) {
          out.force(false);
        }
        return out.size();
      }
    }
  }

  /** Overwrites the last bytes of a line, provided that the line is still where it was put. */
  void amend(byte[] line, long end, byte[] tail) throws IOException {
    synchronized (THREADS) {
      try (FileChannel file =
          FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
        if (!holds(file, end - line.length, line)) {
          throw new IOException("the file was changed meanwhile");
        }
        for (ByteBuffer bytes = ByteBuffer.wrap(tail); bytes.hasRemaining(); ) {
          file.write(bytes, end - bytes.remaining());
        }
      }
    }
  }

  private static boolean holds(FileChannel file, long position, byte[] expected)
      throws IOException {
    ByteBuffer found = ByteBuffer.allocate(expected.length);
    while (found.hasRemaining()) {
      if (file.read(found, position + found.position()) < 0) {
        return false;
      }
    }
    return Arrays.equals(found.array(), expected);
  }
}
