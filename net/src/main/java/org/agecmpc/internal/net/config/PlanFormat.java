package org.agecmpc.internal.net.config;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.agecmpc.Exchange;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Pins;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.ProposedCode;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.wire.PlannedUpload;
import org.agecmpc.internal.net.wire.PrimePoints;
import org.agecmpc.internal.net.wire.StoredPlan;
import org.agecmpc.internal.table.plain.Extent;

/** Writes a plan as plan.proto defines it, and reads one that anybody may have written. */
public final class PlanFormat {
  /** Beside a job's text, it must fit in one message. */
  public static final int MAX_BYTES = 5 << 19;

  private static final int FORMAT = 1;

  /** Below every prime, and far above the exponents of any table for a cluster's workers. */
  private static final int EXPONENT_LIMIT = 1 << 16;

  /** Twice what the largest result takes in the smallest primes. */
  private static final int MAX_PRIMES = Extent.MAX_BITS / 8;

  private PlanFormat() {}

  public static StoredPlan write(Plan plan) {
    Code code = plan.code();
    DegreeTable table = code.table();
    StoredPlan.Builder stored =
        StoredPlan.newBuilder()
            .setFormat(FORMAT)
            .setScheme(code.scheme())
            .setS(table.s())
            .setT(table.t())
            .addAllDataA(list(table.dataA()))
            .addAllDataB(list(table.dataB()))
            .addAllMaskA(list(table.maskA()))
            .addAllMaskB(list(table.maskB()))
            .setCycle(table.cycle())
            .setDense(table.isDense())
            .setAligned(code.exchange() == Exchange.ALIGNED)
            .setSpares(code.spares())
            .setTight(plan.isTight());
    code.gap().ifPresent(stored::setGap);
    for (Points points : plan.points()) {
      stored.addPrimes(
          PrimePoints.newBuilder()
              .setPrime(points.field().prime())
              .addAllPoints(list(points.all())));
    }
    for (Sharing sharing : plan.sharings()) {
      for (int input : sharing.sources()) {
        stored.addUploads(
            PlannedUpload.newBuilder()
                .setSharing(sharing.id())
                .setInput(input)
                .setRows(sharing.coding().shareRows())
                .setColumns(sharing.coding().shareColumns())
                .addAllSeeded(list(plan.seeds().of(sharing, input))));
      }
    }
    return stored.build();
  }

  /** Names a plan in records, and between parties. */
  public static String digest(StoredPlan plan) {
    return HexFormat.of().formatHex(Texts.sha256().digest(plan.toByteArray()));
  }

  /**
   * Reads a plan for at most so many workers, and bounds every size before it is used.
   *
   * @throws RefusedException with the reason, if it is malformed
   */
  static ProposedCode read(StoredPlan plan, int workers) {
    require(plan.getFormat() == FORMAT, "its format is not known to this release");
    require(
        plan.getSerializedSize() <= MAX_BYTES && plan.getPrimesCount() <= MAX_PRIMES,
        "it is past the limits on a plan's size");
    require(
        plan.getSpares() >= 0
            && plan.getSpares() <= workers
            && plan.getPrimesList().stream().allMatch(one -> one.getPointsCount() <= workers)
            && plan.getDataACount() + plan.getMaskACount() <= workers,
        "it takes more workers than the cluster has");
    require(plan.getGap() >= 0 && plan.getGap() <= plan.getMaskACount(), "its gap is past z");
    Map<Pins.Upload, List<Integer>> seeded = new HashMap<>();
    for (PlannedUpload upload : plan.getUploadsList()) {
      seeded.put(new Pins.Upload(upload.getSharing(), upload.getInput()), upload.getSeededList());
    }
    return new ProposedCode(
        plan.getScheme(),
        plan.hasGap() ? OptionalInt.of(plan.getGap()) : OptionalInt.empty(),
        table(plan),
        plan.getDense(),
        plan.getSpares(),
        plan.getAligned() ? Exchange.ALIGNED : Exchange.RESHARE,
        new Pins(
            plan.getPrimesList().stream().map(PlanFormat::points).toList(),
            plan.getTight(),
            seeded));
  }

  private static DegreeTable table(StoredPlan plan) {
    int s = plan.getS();
    int t = plan.getT();
    require(
        s > 0
            && t > 0
            && plan.getDataACount() == (long) s * t
            && plan.getDataBCount() == plan.getDataACount()
            && plan.getMaskBCount() == plan.getMaskACount(),
        "its degree table does not have the shape of its s, t and z");
    require(
        Stream.of(
                plan.getDataAList(),
                plan.getDataBList(),
                plan.getMaskAList(),
                plan.getMaskBList(),
                List.of(plan.getCycle()))
            .flatMap(List::stream)
            .allMatch(exponent -> exponent >= 0 && exponent < EXPONENT_LIMIT),
        "an exponent is out of range");
    try {
      return new DegreeTable(
          grid(plan.getDataAList(), t, s),
          grid(plan.getDataBList(), s, t),
          array(plan.getMaskAList()),
          array(plan.getMaskBList()),
          plan.getCycle());
    } catch (IllegalArgumentException e) {
      throw new RefusedException("its degree table is not valid: " + e.getMessage());
    }
  }

  private static Points points(PrimePoints stored) {
    int prime = stored.getPrime();
    require(
        prime > 2 && prime < Field.LIMIT && Field.isPrime(prime),
        prime + " is no odd prime below 2^22");
    return Points.reducing(new Field(prime), array(stored.getPointsList()));
  }

  private static int[][] grid(List<Integer> cells, int rows, int columns) {
    int[][] grid = new int[rows][];
    Arrays.setAll(grid, row -> array(cells.subList(row * columns, (row + 1) * columns)));
    return grid;
  }

  private static int[] array(List<Integer> values) {
    return values.stream().mapToInt(Integer::intValue).toArray();
  }

  private static List<Integer> list(int[]... rows) {
    return Arrays.stream(rows).flatMapToInt(Arrays::stream).boxed().toList();
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new RefusedException(otherwise);
    }
  }
}
