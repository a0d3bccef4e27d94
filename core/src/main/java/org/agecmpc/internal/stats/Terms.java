package org.agecmpc.internal.stats;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * Which columns of the joint table are a model's terms, and which level counts as yes. The joint
 * table has the owners' columns without their presence, and one for every level of a category.
 */
public final class Terms {
  private final Variables variables;
  private final List<String> names = new ArrayList<>();
  private final List<Variable> used = new ArrayList<>();
  private final Map<Variable, Integer> chosen = new HashMap<>();
  private final String event;

  /** Throws if the analysis names a column or a level that the owners do not have. */
  public Terms(List<Declaration> owners, Analysis analysis) {
    this(owners, analysis.split(), analysis.weights(), analysis.contrasts());
  }

  Terms(List<Declaration> owners, Split split, String weights, Contrasts contrasts) {
    variables = new Variables(owners, split);
    event = contrasts.event();
    for (Variable variable : variables.all()) {
      Category levels = new Category(variable.name(), variable.column(), variable.levels());
      IntStream.range(0, variable.levels().size()).mapToObj(levels::term).forEach(names::add);
      if (!variable.isCategory()) {
        names.add(variable.name());
      }
      used.add(variable);
    }
    if (!weights.isEmpty()) {
      used.remove(variables.find(weights, "the weight"));
    }
    contrasts.references().forEach(this::choose);
  }

  private void choose(String column, String level) {
    Variable category = variables.find(column, "the reference's column");
    if (!category.isCategory()) {
      throw new BadInputException(
          "\"%s\" is read as numbers, so it has no reference level; for levels, pass %s"
              .formatted(column, Setting.CATEGORIES.to(column)));
    }
    if (chosen.put(category, category.level(level, "the reference")) != null) {
      throw new BadInputException("\"" + column + "\" has two reference levels; choose one");
    }
  }

  /** The name of each column. */
  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  /** A name of the target that means no other column. It may be given by its owner's number. */
  public String target(String wanted) {
    return variables.unambiguous(variables.find(wanted, "the target"));
  }

  /** All but the weights. */
  List<Variable> used() {
    return used;
  }

  /** The columns of a table of covariances: all but the weights and the reference levels. */
  List<Integer> variates() {
    return used.stream().flatMap(variable -> columns(variable, false).stream()).toList();
  }

  private int reference(Variable category) {
    return chosen.getOrDefault(category, 0);
  }

  private List<Integer> columns(Variable variable, boolean allLevels) {
    return IntStream.range(0, Math.max(1, variable.levels().size()))
        .filter(level -> !variable.isCategory() || allLevels || level != reference(variable))
        .mapToObj(level -> variable.column() + level)
        .toList();
  }

  /** The variable that a column is, or is a level of. */
  Variable at(int column) {
    return variables.all().stream()
        .filter(variable -> variable.column() <= column)
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  /** The fit of one of the owners' columns on all others. */
  public Design design(String wanted, boolean intercept) {
    Variable target = variables.find(wanted, "the target");
    if (!used.contains(target)) {
      throw new BadInputException("\"" + wanted + "\" cannot be both the target and the weights");
    }
    if (!target.isCategory()) {
      Optional<String> named = event.isEmpty() ? Optional.empty() : Optional.of(event);
      return design(target, target.column(), !event.isEmpty() && isNo(target), named, intercept);
    }
    if (target.levels().size() != 2) {
      throw new BadInputException(
          "the target \"%s\" has %s levels; it must hold numbers, or two levels"
              .formatted(wanted, target.levels().size()));
    }
    int yes = yes(target);
    return design(
        target, target.column() + 1, yes == 0, Optional.of(target.levels().get(yes)), intercept);
  }

  /** The fit of one of the {@link #variates}, which may be a level, on all others. */
  Design design(int column, boolean intercept) {
    Variable target = at(column);
    if (!target.isCategory()) {
      return design(variables.unambiguous(target), intercept);
    }
    int level = column - target.column();
    if (!event.isEmpty() && target.level(event, "the event") != level) {
      throw new BadInputException(
          "the target \"%s\" is not the event \"%s\"; name \"%s\" as the target"
              .formatted(names.get(column), event, target.name()));
    }
    return design(target, column, false, Optional.of(target.levels().get(level)), intercept);
  }

  private Design design(
      Variable target, int column, boolean reversed, Optional<String> yes, boolean intercept) {
    List<Integer> predictors = new ArrayList<>();
    Map<String, String> references = new LinkedHashMap<>();
    // Without an intercept, the reference level's rows would be fitted through the origin.
    boolean spansOnes = intercept;
    for (Variable variable : used) {
      boolean isTarget = variable.equals(target);
      if (isTarget && variable.levels().size() <= 2) {
        continue;
      }
      boolean allLevels = variable.isCategory() && !isTarget && !spansOnes;
      spansOnes |= allLevels;
      if (allLevels && chosen.containsKey(variable)) {
        throw new BadInputException(
            "without an intercept, every level of the first category \"%s\" has a term, so none is the reference; leave out its reference, or keep the intercept"
                .formatted(variable.name()));
      }
      columns(variable, allLevels).stream().filter(at -> at != column).forEach(predictors::add);
      if (variable.isCategory() && !allLevels) {
        references.put(variable.name(), variable.levels().get(reference(variable)));
      }
    }
    return new Design(
        target.name(),
        column,
        reversed,
        yes,
        List.copyOf(predictors),
        Collections.unmodifiableMap(references));
  }

  /** Which of a target's two levels is the event. */
  private int yes(Variable target) {
    Integer no = chosen.get(target);
    if (!event.isEmpty()) {
      int yes = target.level(event, "the event");
      if (no != null && no == yes) {
        throw new BadInputException(
            "\"" + event + "\" cannot be both the event and the reference; leave out one");
      }
      return yes;
    }
    if (no != null) {
      return 1 - no;
    }
    List<String> levels = target.levels();
    return means(levels.get(0), true) && means(levels.get(1), false) ? 0 : 1;
  }

  private boolean isNo(Variable target) {
    if (!means(event, true) && !means(event, false)) {
      throw new BadInputException(
          "the target \"%s\" is read as numbers, so its event is 1, yes or true, or else 0, no or false; for the level \"%s\", pass %s"
              .formatted(target.name(), event, Setting.CATEGORIES.to(target.name())));
    }
    return means(event, false);
  }

  private static boolean means(String level, boolean answer) {
    return level.equals(answer ? "1" : "0")
        || Boolean.valueOf(answer).equals(CellText.truth(level));
  }
}
