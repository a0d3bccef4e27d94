package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.protocol.Prime;
import org.agecmpc.internal.protocol.Sharing;

/** One input's committed shares: parts of one attempt that cover every row exactly once. */
public final class Shares {
  private record Run(Part part, Pages pages, long offset, int firstRow, int rows) {}

  private final String attempt;
  private final List<Part> parts;
  private final String digest;

  /** By sharing and first row. */
  private final NavigableMap<Long, Run> runs = new TreeMap<>();

  Shares(JobDirectory directory, Contract contract, int input, String attempt, List<Part> parts) {
    this.attempt = attempt;
    this.parts = List.copyOf(parts);
    boolean exact = true;
    for (Part part : parts) {
      exact &= part.input() == input && part.attempt().equals(attempt);
      long offset = 0;
      for (ShareRange range : part.layout().getRangesList()) {
        Run run =
            new Run(part, directory.pages(part), offset, range.getFirstRow(), range.getRows());
        exact &= runs.put(key(range.getSharing(), run.firstRow), run) == null;
        offset +=
            (long) run.rows * Part.rowBytes(contract.plan().sharings().get(range.getSharing()));
      }
    }
    for (Sharing sharing : contract.sharingsOf(input)) {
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
        Texts.digest(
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

  /** Equal on two workers exactly if their shares lie on the same polynomials. */
  public String digest() {
    return digest;
  }

  /**
   * Fills a block, which has the shape of some rows of a share. Thread-safe.
   *
   * @param scratch room for the block's residues
   */
  public void read(Prime prime, Sharing sharing, int firstRow, Block into, byte[] scratch)
      throws IOException {
    int rowBytes = Part.rowBytes(sharing);
    for (int done = 0; done < into.rows(); ) {
      int row = firstRow + done;
      Run run = Objects.requireNonNull(runs.floorEntry(key(sharing.id(), row))).getValue();
      int count = Math.min(into.rows() - done, run.firstRow + run.rows - row);
      long start = prime.index() * run.part.bytesPerPrime() + run.offset;
      long offset = start + (long) (row - run.firstRow) * rowBytes;
      run.pages.read(offset, count * rowBytes, scratch, done * rowBytes);
      done += count;
    }
    if (!into.unpack(prime.field(), scratch, 0)) {
      throw new StreamCorruptedException("a spool file holds numbers that are not residues");
    }
  }
}
