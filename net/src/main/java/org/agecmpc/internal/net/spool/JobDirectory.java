package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.InputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.disk.Directories;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.OwnerOnly;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.Manifest;
import org.agecmpc.internal.net.wire.PartLayout;
import org.agecmpc.internal.net.wire.Proposal;
import org.agecmpc.internal.net.wire.Vote;
import org.jspecify.annotations.Nullable;

/** The files of one job at one worker, which only their owner can read. */
public final class JobDirectory {
  private static final int MAX_COMMIT_BYTES = 16 << 20;

  /** Takes the place of a commit file where the shares were restored. */
  private static final CheckedFile RESTORED =
      new CheckedFile("cmpc restored 1", "the file of restored shares", 1 << 12);

  private final Path path;
  private final int worker;

  /** The parts that were written past the page cache. */
  private final Set<String> uncached = ConcurrentHashMap.newKeySet();

  public JobDirectory(Path path, int worker) {
    this.path = path;
    this.worker = worker;
  }

  public Path path() {
    return path;
  }

  int worker() {
    return worker;
  }

  /**
   * Starts a commit file, and gives the version of the whole directory's format: that of its job.
   */
  private static byte[] magic(Contract contract) {
    return ("cmpc spool " + contract.job().version() + "\n").getBytes(StandardCharsets.US_ASCII);
  }

  public void create(Contract contract) throws IOException {
    Files.createDirectories(path, OwnerOnly.attributes(path, "rwx------"));
    Proposal agreed = contract.agreed();
    if (agreed != null) {
      VoteFile.write(path.resolve("plan"), Vote.newBuilder().setAccepted(agreed).build());
    }
    replace(path.resolve("job.toml"), contract.text().getBytes(StandardCharsets.UTF_8));
    Directories.syncNameOf(path);
  }

  /** The stored job. Its id, the directory's name, serves as its checksum. */
  public JobFile job() {
    Path file = path.resolve("job.toml");
    return JobFile.ofParty(file.toString(), Texts.read(file));
  }

  /** The plan that the shares were made under, or an empty one if the job's plan is derived. */
  public Proposal plan() {
    Path file = path.resolve("plan");
    try {
      return Files.exists(file) ? VoteFile.read(file).getAccepted() : Proposal.getDefaultInstance();
    } catch (IOException e) {
      throw new BadInputException(Texts.reason(e), e);
    }
  }

  public PartWriter write(Part part) throws IOException {
    return new PartWriter(pages(part), new CachePolicy(), () -> uncached.add(part.id()));
  }

  Pages pages(Part part) {
    Path file = path.resolve(part.id() + ".part");
    return new Pages(file, part.id() + worker, part.bytes(), uncached.contains(part.id()));
  }

  /** Makes durable parts the input, in one atomic step. */
  public Shares commit(Contract contract, int input, String attempt, List<Part> parts)
      throws IOException {
    Shares shares = new Shares(this, contract, input, attempt, parts, "");
    Manifest.Builder manifest = Manifest.newBuilder().setAttempt(attempt);
    parts.forEach(part -> manifest.addParts(part.layout()));
    byte[] magic = magic(contract);
    byte[] body = manifest.build().toByteArray();
    ByteBuffer file = ByteBuffer.allocate(magic.length + body.length + Integer.BYTES);
    file.put(magic).put(body).putInt(checksum(file.array()));
    replace(commitFile(input), file.array());
    return shares;
  }

  /**
   * Returns an input's committed shares, if any, after checking every page.
   *
   * @throws StreamCorruptedException if they are damaged
   */
  public @Nullable Shares load(Contract contract, int input) throws IOException {
    Shares shares = open(contract, input);
    for (Part part : shares == null ? List.<Part>of() : shares.parts()) {
      pages(part).verify();
    }
    return shares;
  }

  /** As {@link #load}, but a page is checked only when it is read. */
  public @Nullable Shares open(Contract contract, int input) throws IOException {
    if (!Files.exists(commitFile(input))) {
      return Files.exists(restoredFile())
          ? sharesOf(contract, input, Manifest.parseFrom(RESTORED.read(restoredFile())))
          : null;
    }
    byte[] file;
    try (InputStream in = Files.newInputStream(commitFile(input))) {
      file = in.readNBytes(MAX_COMMIT_BYTES);
    }
    byte[] magic = magic(contract);
    int body = file.length - magic.length - Integer.BYTES;
    if (body < 0 || ByteBuffer.wrap(file).getInt(magic.length + body) != checksum(file)) {
      throw new StreamCorruptedException("a commit file fails its checksum");
    }
    if (!Arrays.equals(file, 0, magic.length, magic, 0, magic.length)) {
      throw new BadInputException("it is from a later version of cmpc");
    }
    return sharesOf(contract, input, Manifest.parseFrom(ByteBuffer.wrap(file, magic.length, body)));
  }

  private Shares sharesOf(Contract contract, int input, Manifest manifest) {
    int seeded = manifest.getRestoredCommit().isEmpty() ? worker : Part.WITHOUT_SEED;
    List<Part> parts = new ArrayList<>();
    for (PartLayout layout : manifest.getPartsList()) {
      parts.add(Part.of(contract, input, manifest.getAttempt(), layout, seeded));
    }
    return new Shares(
        this, contract, input, manifest.getAttempt(), parts, manifest.getRestoredCommit());
  }

  /** Makes a durable {@link Part#restored} the one input, in place of the shares of a commit. */
  public void commitRestored(Part part, String commit) throws IOException {
    Manifest manifest =
        Manifest.newBuilder()
            .setAttempt(part.attempt())
            .addParts(part.layout())
            .setRestoredCommit(commit)
            .build();
    RESTORED.write(restoredFile(), manifest.toByteArray());
  }

  private Path restoredFile() {
    return path.resolve("restored.commit");
  }

  /** Of all but the last four bytes. */
  static int checksum(byte[] file) {
    CRC32C crc = new CRC32C();
    crc.update(file, 0, file.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private Path commitFile(int input) {
    return path.resolve("input-" + input + ".commit");
  }

  public void seal() throws IOException {
    replace(path.resolve("sealed"), new byte[0]);
  }

  /** Records durably that the job makes its nth release, counted from 1. */
  public void addRelease(int number) throws IOException {
    replace(path.resolve("release-" + number), new byte[0]);
  }

  /**
   * The releases so far.
   *
   * @param perRound what a file "round-N" stands for, which counts a round but not its releases
   */
  public int releases(int perRound) throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      return files
          .map(file -> String.valueOf(file.getFileName()))
          .mapToInt(
              name -> name.matches("round-\\d+") ? perRound : name.matches("release-\\d+") ? 1 : 0)
          .sum();
    }
  }

  public boolean isSealed() {
    return Files.exists(path.resolve("sealed"));
  }

  /** When a file was last added or removed. */
  public Instant modified() throws IOException {
    return Files.getLastModifiedTime(path).toInstant();
  }

  public void uncommit(int input) throws IOException {
    Files.deleteIfExists(commitFile(input));
    Files.deleteIfExists(restoredFile());
  }

  public void delete(Part part) throws IOException {
    uncached.remove(part.id());
    Files.deleteIfExists(pages(part).file);
  }

  /** Deletes what a crash left behind: drafts, and parts that no commit names. */
  public void keepOnly(Set<String> parts) throws IOException {
    deleteIf(
        name ->
            name.endsWith(".draft")
                || (name.endsWith(".part") && !parts.contains(name.replace(".part", ""))));
  }

  /** The seal goes last, so that a crash cannot leave bound shares without it. */
  public void delete() throws IOException {
    deleteIf(name -> name.endsWith(".commit"));
    deleteIf(name -> !name.equals("sealed"));
    deleteIf(name -> true);
    Files.delete(path);
  }

  private void deleteIf(Predicate<String> named) throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      for (Path file : files.toList()) {
        if (named.test(String.valueOf(file.getFileName()))) {
          Files.deleteIfExists(file);
        }
      }
    }
  }

  static FileChannel create(Path file) throws IOException {
    return FileChannel.open(
        file,
        Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
        OwnerOnly.attributes(file, "rw-------"));
  }

  static void replace(Path file, byte[] content) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".draft");
    Files.deleteIfExists(draft);
    try (FileChannel channel = create(draft)) {
      for (ByteBuffer rest = ByteBuffer.wrap(content); rest.hasRemaining(); ) {
        channel.write(rest);
      }
      channel.force(false);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    Directories.syncNameOf(file);
  }
}
