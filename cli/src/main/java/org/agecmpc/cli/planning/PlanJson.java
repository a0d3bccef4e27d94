package org.agecmpc.cli.planning;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.PaperCosts;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.jspecify.annotations.Nullable;

/** A code as the JSON object of {@code plan} and {@code --trace}. */
public final class PlanJson {
  private PlanJson() {}

  /** Returns the object, with {@code fields} unless there are none. */
  public static Map<String, Object> describe(Code code, String scheme, List<Points> fields) {
    DegreeTable table = code.table();
    Map<String, Object> plan = new LinkedHashMap<>();
    plan.put("scheme", scheme);
    plan.put("s", table.s());
    plan.put("t", table.t());
    plan.put("z", table.z());
    plan.put("gap", orNull(code.gap()));
    plan.put("workers", code.workers());
    plan.put("spares", code.spares());
    plan.put("published", orNull(code.published()));
    plan.put("privacy", code.privacy());
    plan.put("exchange", code.exchange());
    plan.put("remark", code.remark());
    plan.put("table", describe(table));
    if (!fields.isEmpty()) {
      plan.put("fields", fields.stream().map(PlanJson::describe).toList());
    }
    return plan;
  }

  /** Returns the keys that {@code --size} adds. */
  static Map<String, Object> costs(Code code, PlanSize size) {
    Plan plan = size.plan(code);
    Footprint footprint = Footprint.of(plan);
    Map<String, Object> bytes = new LinkedHashMap<>();
    bytes.put("sourceToWorker", footprint.sourceToWorker());
    bytes.put("workerToWorker", footprint.workerToWorker());
    bytes.put("workerToMaster", footprint.workerToMaster());
    Map<String, Object> keys = new LinkedHashMap<>();
    size.side().ifPresent(side -> keys.put("costs", describe(PaperCosts.ofSquare(code, side))));
    keys.put("bytes", bytes);
    keys.put("primes", footprint.primes());
    keys.put("workerMemory", footprint.workerMemory());
    keys.put("workerDisk", Footprint.workerDisk(plan));
    return keys;
  }

  private static Map<String, Object> describe(PaperCosts costs) {
    Map<String, Object> scalars = new LinkedHashMap<>();
    scalars.put("computation", costs.computation());
    scalars.put("storage", costs.storage());
    scalars.put("communication", costs.communication());
    return scalars;
  }

  private static Map<String, Object> describe(DegreeTable table) {
    int[][] dataA = new int[table.t()][table.s()];
    int[][] dataB = new int[table.s()][table.t()];
    for (int i = 0; i < table.t(); i++) {
      for (int j = 0; j < table.s(); j++) {
        dataA[i][j] = table.dataA(i, j);
        dataB[j][i] = table.dataB(j, i);
      }
    }
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("dataA", dataA);
    object.put("dataB", dataB);
    object.put("maskA", table.maskA());
    object.put("maskB", table.maskB());
    object.put("cycle", table.cycle());
    return object;
  }

  private static Map<String, Object> describe(Points points) {
    int[] unsigned = new int[points.size()];
    Arrays.setAll(unsigned, worker -> points.field().unsigned(points.point(worker)));
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("prime", points.field().prime());
    object.put("points", unsigned);
    return object;
  }

  private static @Nullable Integer orNull(OptionalInt value) {
    return value.isPresent() ? value.getAsInt() : null;
  }
}
