package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.agecmpc.CmpcException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.spool.JobDirectory;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.wire.PartLayout;

/**
 * The target of scripts/fuzz-net. The first byte picks a decoder, which must read or refuse the
 * rest.
 */
public final class DecoderFuzzer {
  private static final Membership CLUSTER =
      Membership.read(FilesTest.STORED.resolve("cluster.toml"));
  private static final Contract CONTRACT =
      Contract.of(JobFile.read(FilesTest.STORED.resolve("job.toml")), CLUSTER);
  private static JobDirectory spool;

  private DecoderFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    byte[] rest = Arrays.copyOfRange(input, Math.min(1, input.length), input.length);
    String text = new String(rest, StandardCharsets.UTF_8);
    try {
      switch (input.length == 0 ? 'j' : input[0]) {
        case 'c' -> Membership.parse(text);
        case 'k' -> Identity.parse(CLUSTER, "a", text, "key");
        case 'p' -> Part.of(CONTRACT, 0, "0".repeat(32), PartLayout.parseFrom(rest), 0);
        case 's' -> commitFile(rest);
        default -> job(text);
      }
    } catch (CmpcException | InvalidProtocolBufferException refused) {
      assertThat(refused.getMessage()).isNotBlank();
    }
  }

  /** Workers read the canonical text, so it must mean to them what the file meant to its owner. */
  private static void job(String text) {
    JobFile job = new JobFile("job", text);
    String id = Contract.of(job, CLUSTER).id();
    try {
      assertThat(Contract.of(new JobFile("canonical", job.text()), CLUSTER).id()).isEqualTo(id);
    } catch (CmpcException e) {
      throw new AssertionError("the canonical text is refused", e);
    }
  }

  /** Adds a valid checksum, which no fuzzer would find. */
  private static void commitFile(byte[] body) throws IOException {
    if (spool == null) {
      spool = new JobDirectory(Files.createTempDirectory(Path.of("target"), "fuzz"), 0);
      try (Stream<Path> files =
          Files.list(FilesTest.STORED.resolve("data/w1").resolve(CONTRACT.id()))) {
        for (Path file : files.toList()) {
          Files.copy(file, spool.path().resolve(file.getFileName()));
        }
      }
    }
    CRC32C crc = new CRC32C();
    crc.update(body);
    Files.write(
        spool.path().resolve("input-0.commit"),
        ByteBuffer.allocate(body.length + 4).put(body).putInt((int) crc.getValue()).array());
    try {
      assertThat(spool.load(CONTRACT, 0).parts()).isNotEmpty();
    } catch (IOException damaged) {
      assertThat(damaged.getMessage()).isNotBlank();
    }
  }
}
