package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.coded.protocol.PackedSize;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.ShareFormat;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Streams;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.job.KeyDealer;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.table.plain.Secret;

/** One input's committed shares: parts of one attempt that cover every row exactly once. */
public final class Shares {
  /** One range of one part, with its bytes and its rows before it in that part. */
  private record Run(
      Part part, Pages pages, PackedSize offset, long rowOffset, int firstRow, int rows) {}

  /** Reads some rows from one run. */
  private interface Reader {
    void read(Run run, int row, int count, int done) throws IOException;
  }

  private final Plan plan;
  private final int keys;
  private final int input;
  private final int worker;

  private final String attempt;
  private final List<Part> parts;
  private final String digest;

  /** By sharing and first row. */
  private final NavigableMap<Long, Run> runs = new TreeMap<>();

  /** The seeds that have been read, by part. */
  private final Map<String, KeyStream> seeds = new ConcurrentHashMap<>();

  /**
   * Checks the parts.
   *
   * @param restoredCommit the digest of the shares that these were restored in place of, or empty
   */
  Shares(
      JobDirectory directory,
      Contract contract,
      int input,
      String attempt,
      List<Part> parts,
      String restoredCommit) {
    this.plan = contract.plan();
    this.keys = contract.protocol().keys();
    this.input = input;
    this.worker = restoredCommit.isEmpty() ? directory.worker() : Part.WITHOUT_SEED;
    this.attempt = attempt;
    this.parts = List.copyOf(parts);
    boolean exact = true;
    for (Part part : parts) {
      exact &= part.input() == input && part.attempt().equals(attempt);
      Pages pages = directory.pages(part);
      PackedSize offset = PackedSize.NOTHING;
      long rowOffset = 0;
      for (ShareRange range : part.layout().getRangesList()) {
        Run run = new Run(part, pages, offset, rowOffset, range.getFirstRow(), range.getRows());
        exact &= runs.put(key(range.getSharing(), run.firstRow), run) == null;
        offset = offset.plus(Part.size(plan, range, input, worker));
        rowOffset += run.rows;
      }
    }
    for (Sharing sharing : contract.plan().sharingsOf(input)) {
      int next = 0;
      for (Run run : runs.subMap(key(sharing.id(), 0), key(sharing.id() + 1, 0)).values()) {
        exact &= run.firstRow == next;
        next = run.firstRow + run.rows;
      }
      exact &= next == sharing.coding().shareRows();
    }
    if (!exact) {
      throw new BadInputException("the parts of one attempt must cover every row exactly once");
    }
    this.digest =
        !restoredCommit.isEmpty()
            ? restoredCommit
            : Texts.digest(
                Stream.concat(Stream.of(attempt), parts.stream().map(Part::id).sorted()).toList());
  }

  private static long key(int sharing, int row) {
    return (long) sharing << Integer.SIZE | row;
  }

  public String attempt() {
    return attempt;
  }

  public List<Part> parts() {
    return parts;
  }

  /** Names the upload. If its source is honest, equal digests mean the same polynomials. */
  public String digest() {
    return digest;
  }

  /**
   * Fills a block, which has the shape of some rows of a share. Thread-safe.
   *
   * @param scratch room for {@link ShareFormat#mostBytes} of the block's rows
   */
  public void read(Prime prime, Sharing sharing, int firstRow, Block into, byte[] scratch)
      throws IOException {
    if (plan.seeds().covers(sharing, input, worker)) {
      forRuns(
          sharing.id(),
          firstRow,
          into.rows(),
          (run, row, count, done) -> {
            Block rows = count == into.rows() ? into : new Block(count, into.columns());
            Streams.expand(seed(run), prime, sharing, row, rows);
            System.arraycopy(rows.cells(), 0, into.cells(), done * into.columns(), rows.size());
          });
      return;
    }
    forRuns(
        sharing.id(),
        firstRow,
        into.rows(),
        (run, row, count, done) -> {
          Field field = prime.field();
          ShareFormat.Excerpt excerpt =
              plan.format(sharing).excerpt(run.rows, row - run.firstRow, count);
          long start = run.part.starts().get(prime.index()) + run.offset.bytes(field);
          run.pages.read(start + excerpt.offset(field), excerpt.length(field), scratch, 0);
          if (!excerpt.unpack(field, scratch, into, done)) {
            throw new StreamCorruptedException("a spool file holds numbers that are not residues");
          }
        });
  }

  /** Writes this worker's share of one key of some rows. Thread-safe. */
  public void readKeys(int key, int firstRow, int rows, byte[] into) throws IOException {
    int size = Secret.KEY_HASH_BYTES;
    forRuns(
        input,
        firstRow,
        rows,
        (run, row, count, done) -> {
          if (run.part.keyBytes() > 0) {
            long offset =
                run.part.keysStart()
                    + run.part.keyBytes() / keys * key
                    + (run.rowOffset + row - run.firstRow) * size;
            run.pages.read(offset, count * size, into, done * size);
          } else {
            byte[] drawn = new byte[count * size];
            KeyDealer.expand(seed(run), key, row, count, drawn);
            System.arraycopy(drawn, 0, into, done * size, drawn.length);
          }
        });
  }

  private KeyStream seed(Run run) throws IOException {
    KeyStream seed = seeds.get(run.part.id());
    if (seed == null) {
      byte[] bytes = new byte[run.part.seedBytes()];
      run.pages.read(0, bytes.length, bytes, 0);
      seed = KeyStream.of(bytes);
      seeds.put(run.part.id(), seed);
    }
    return seed;
  }

  private void forRuns(int sharing, int firstRow, int rows, Reader reader) throws IOException {
    for (int done = 0; done < rows; ) {
      int row = firstRow + done;
      Run run = Objects.requireNonNull(runs.floorEntry(key(sharing, row))).getValue();
      int count = Math.min(rows - done, run.firstRow + run.rows - row);
      Objects.checkIndex(count - 1, rows);
      reader.read(run, row, count, done);
      done += count;
    }
  }
}
