package org.agecmpc.internal.net.spool;

import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.KeptLabel;

/**
 * What a round made, on disk: an answer, or a table's shares by prime and row, in {@link Pages},
 * and a label that is written last. Thread-safe.
 */
public final class KeptFile {
  private static final CheckedFile LABEL = new CheckedFile("cmpc kept 1", "a kept table", 1 << 20);
  private static final String SUFFIX = ".label";
  private static final int CELLS_AT_ONCE = 1 << 16;

  private final KeptLabel label;
  private final Path labelFile;
  private final Pages pages;

  private KeptFile(Path directory, String id, KeptLabel label) {
    this.label = label;
    this.labelFile = directory.resolve(id + SUFFIX);
    this.pages = new Pages(directory.resolve(id + ".part"), id, bytes(label), false);
  }

  private static long bytes(KeptLabel label) {
    return label.getAnswerBytes()
        + (long) label.getRows()
            * label.getColumns()
            * label.getPrimesCount()
            * Block.BYTES_PER_RESIDUE;
  }

  /** The disk that a table takes. */
  public static long diskBytes(KeptLabel label) {
    return Pages.fileSize(bytes(label));
  }

  private interface Content {
    void to(KeptFile file, PartWriter writer) throws IOException;
  }

  /** Copies some shares to new files. */
  public static KeptFile write(Path directory, KeptLabel label, StoredShares shares)
      throws IOException {
    int step = Math.max(1, CELLS_AT_ONCE / label.getColumns());
    Block rows = new Block();
    byte[] bytes = new byte[step * label.getColumns() * Block.BYTES_PER_RESIDUE];
    return create(
        directory,
        label,
        (file, writer) -> {
          for (Field field : file.fields()) {
            for (int first = 0; first < label.getRows(); first += step) {
              rows.resize(Math.min(step, label.getRows() - first), label.getColumns());
              shares.residues(field, first, rows.rows(), rows.cells());
              rows.pack(bytes, 0);
              writer.write(
                  UnsafeByteOperations.unsafeWrap(bytes, 0, rows.size() * Block.BYTES_PER_RESIDUE));
            }
          }
        });
  }

  /** Writes an answer to new files. */
  public static KeptFile write(Path directory, KeptLabel label, byte[] answer) throws IOException {
    return create(
        directory, label, (file, writer) -> writer.write(UnsafeByteOperations.unsafeWrap(answer)));
  }

  private static KeptFile create(Path directory, KeptLabel label, Content content)
      throws IOException {
    KeptFile file = new KeptFile(directory, Texts.freshId(), label);
    try (PartWriter writer = new PartWriter(file.pages, new CachePolicy(), () -> {})) {
      content.to(file, writer);
      writer.finish();
      LABEL.write(file.labelFile, label.toByteArray());
    } catch (IOException | RuntimeException e) {
      file.delete();
      throw e;
    }
    return file;
  }

  /**
   * Opens the tables of a directory, and deletes all else in it, since a round can make it again.
   */
  public static List<KeptFile> openAll(Path directory) throws IOException {
    List<Path> others;
    try (Stream<Path> files = Files.list(directory)) {
      others = new ArrayList<>(files.toList());
    }
    List<KeptFile> found = new ArrayList<>();
    for (Path path : List.copyOf(others)) {
      String name = String.valueOf(path.getFileName());
      try {
        if (name.endsWith(SUFFIX)) {
          KeptFile file =
              new KeptFile(
                  directory, name.replace(SUFFIX, ""), KeptLabel.parseFrom(LABEL.read(path)));
          found.add(file);
          others.removeAll(List.of(path, file.pages.file));
        }
      } catch (StreamCorruptedException damaged) {
        // It stays among the others.
      }
    }
    for (Path path : others) {
      Files.delete(path);
    }
    return found;
  }

  public KeptLabel label() {
    return label;
  }

  public List<Field> fields() {
    return label.getPrimesList().stream().map(Field::new).toList();
  }

  /** Writes some rows, row by row. */
  public void read(Field field, int firstRow, int count, int[] into) throws IOException {
    Objects.checkFromIndexSize(firstRow, count, label.getRows());
    long prime =
        Objects.checkIndex(label.getPrimesList().indexOf(field.prime()), label.getPrimesCount());
    Block rows = Block.over(into, count, label.getColumns());
    byte[] bytes = new byte[rows.size() * Block.BYTES_PER_RESIDUE];
    pages.read(
        (prime * label.getRows() + firstRow) * label.getColumns() * Block.BYTES_PER_RESIDUE,
        bytes.length,
        bytes,
        0);
    if (!rows.unpack(field, bytes, 0)) {
      throw new StreamCorruptedException("a kept table holds numbers that are not residues");
    }
  }

  public byte[] readAnswer() throws IOException {
    byte[] answer = new byte[label.getAnswerBytes()];
    pages.read(0, answer.length, answer, 0);
    return answer;
  }

  public void delete() throws IOException {
    Files.deleteIfExists(labelFile);
    Files.deleteIfExists(pages.file);
  }
}
