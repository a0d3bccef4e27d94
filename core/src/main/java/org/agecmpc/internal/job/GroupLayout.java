package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.internal.query.Aggregates;
import org.agecmpc.internal.query.Group;
import org.agecmpc.internal.query.MasterPart;
import org.agecmpc.internal.query.Measure;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/**
 * A table by groups: the sum, mean and standard deviation of every column of numbers. Other
 * categories are left out, since their sums would be groups with no minimum.
 */
final class GroupLayout {
  static final int MAX_CELLS = 100_000;
  static final int MAX_SUMS = 4_000_000;

  private final Schema schema;
  private final List<Integer> by = new ArrayList<>();
  private final int[] numbers;

  GroupLayout(JointTable table, List<String> groups) {
    this.schema = table.schema();
    BigInteger combinations = BigInteger.ONE;
    for (String name : groups) {
      int attribute = table.find(name, "the group");
      if (!(schema.get(attribute).type() instanceof Type.Level category)) {
        throw new BadInputException(
            "the group \"" + name + "\" holds numbers; declare it as a category, with its levels");
      }
      if (by.contains(attribute)) {
        throw new BadInputException("the group \"" + name + "\" is named twice; name it once");
      }
      by.add(attribute);
      combinations = combinations.multiply(BigInteger.valueOf(category.width()));
    }
    numbers =
        IntStream.range(0, schema.attributes().size())
            .filter(at -> schema.get(at).type() instanceof Type.Decimal)
            .toArray();
    int most = Math.min(MAX_CELLS, MAX_SUMS / (1 + 2 * numbers.length));
    if (combinations.compareTo(BigInteger.valueOf(most)) > 0) {
      throw new BadInputException(
          "the table would have %s cells, but with %s columns of numbers the limit is %s; group by fewer columns, or merge levels"
              .formatted(combinations, numbers.length, most));
    }
  }

  /** A group's count comes first, then all sums, and then all sums of squares. */
  Summary.Aggregate aggregate(Relation rows) {
    List<Measure> measures = new ArrayList<>();
    for (Aggregates function : List.of(Aggregates.SUM, Aggregates.MEAN, Aggregates.SD)) {
      Arrays.stream(numbers)
          .forEach(number -> measures.add(new Measure(function, new Scalar.Cell(number))));
    }
    return new Summary.Aggregate(rows, by, measures);
  }

  GroupTable table(MasterPart.Groups released) {
    List<Map<String, String>> groups = List.of(Map.of());
    for (int attribute : by) {
      List<Map<String, String>> finer = new ArrayList<>();
      for (Map<String, String> group : groups) {
        for (String level : ((Type.Level) schema.get(attribute).type()).levels()) {
          Map<String, String> longer = new LinkedHashMap<>(group);
          longer.put(name(attribute), level);
          finer.add(Collections.unmodifiableMap(longer));
        }
      }
      groups = finer;
    }
    List<GroupTable.Cell> cells = new ArrayList<>();
    for (Map<String, String> group : groups) {
      cells.add(new GroupTable.Cell(group, released.all().get(cells.size()).map(this::summary)));
    }
    return new GroupTable(
        by.stream().map(this::name).toList(),
        Arrays.stream(numbers).mapToObj(this::name).toList(),
        cells);
  }

  private GroupTable.Summary summary(Group group) {
    return new GroupTable.Summary(
        group.count(),
        values(group, Aggregates.SUM),
        values(group, Aggregates.MEAN),
        values(group, Aggregates.SD));
  }

  private Map<String, BigDecimal> values(Group group, Aggregates function) {
    Map<String, BigDecimal> byName = new LinkedHashMap<>();
    for (int number : numbers) {
      BigDecimal value = group.values().get(new Measure(function, new Scalar.Cell(number)));
      if (value != null) {
        byName.put(name(number), value);
      }
    }
    return Collections.unmodifiableMap(byName);
  }

  private String name(int attribute) {
    return schema.get(attribute).name();
  }
}
