package org.agecmpc.internal.stats;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.AlikeOwners;
import org.agecmpc.internal.table.plain.Declaration;

/** The owners' columns, and which of them a name means. */
public final class Variables {
  private final List<Variable> all = new ArrayList<>();
  private final List<String> names;
  private final List<Declaration> owners;

  public Variables(List<Declaration> owners, Split split) {
    this.owners = split == Split.ROWS ? owners.subList(0, 1) : owners;
    names = Gram.names(owners.stream().map(Variables::source).toList(), split);
    int column = 0;
    for (Declaration owner : this.owners) {
      List<Integer> starts = owner.sourceColumns();
      List<Integer> categories = owner.sourceCategories();
      List<String> own = owner.sourceNames();
      for (int source = 0; source < starts.size(); source++) {
        int category = categories.indexOf(source);
        List<String> levels = category < 0 ? List.of() : owner.categories().get(category).levels();
        int place = starts.get(source) - (owner.presence() ? 1 : 0);
        boolean whole =
            (split == Split.ROWS ? owners : List.of(owner))
                .stream().allMatch(each -> isWhole(each, place));
        String ownName = own.isEmpty() ? "" : own.get(source);
        all.add(new Variable(names.get(all.size()), owner.name(), ownName, column, levels, whole));
        column += Math.max(1, levels.size());
      }
    }
  }

  private static Declaration source(Declaration owner) {
    int count = owner.sourceColumns().size();
    return new Declaration(
        owner.name(), 1, Collections.nCopies(count, Declaration.INDICATOR), owner.sourceNames());
  }

  private static boolean isWhole(Declaration owner, int place) {
    int column = place + (owner.presence() ? 1 : 0);
    return column < owner.columns().size() && owner.columns().get(column).decimals() == 0;
  }

  List<Variable> all() {
    return all;
  }

  /** Finds a column by its name, by its name after its owner's, or by its number from 1. */
  Variable find(String wanted, String role) {
    Optional<String> doubt = ambiguity(wanted, role);
    if (doubt.isPresent()) {
      throw new BadInputException(doubt.get());
    }
    return first(wanted, role);
  }

  private Variable first(String wanted, String role) {
    if (names.stream().noneMatch(name -> Gram.same(name, wanted))) {
      for (Variable variable : all) {
        if (!variable.ownName().isBlank() && Gram.same(variable.qualified(), wanted)) {
          return variable;
        }
      }
    }
    return all.get(Gram.find(names, wanted, role));
  }

  /** The number from 0 of the first column that a name can mean. */
  public int indexOf(String wanted, String role) {
    return all.indexOf(first(wanted, role));
  }

  /** A name for the first column that this one can mean, and for no other. */
  public String unambiguous(String wanted, String role) {
    return unambiguous(first(wanted, role));
  }

  String unambiguous(Variable variable) {
    if (ambiguity(variable.name(), "").isEmpty()) {
      return variable.name();
    }
    if (!first(variable.qualified(), "the column").equals(variable)) {
      throw new BadInputException(
          "several columns are called \"" + variable.qualified() + "\"; rename one of them");
    }
    return variable.qualified();
  }

  /** What is wrong with a name that several owners have, and the way out. */
  public Optional<String> ambiguity(String wanted, String role) {
    List<Variable> found = called(wanted);
    if (found.stream().map(Variable::owner).distinct().count() < 2) {
      return Optional.empty();
    }
    return Optional.of(
        "%s \"%s\" is a column of %s; leave it out of all but one of them with %s, or if they differ and all belong in the analysis, name one as \"%s\""
                .formatted(
                    role,
                    wanted,
                    String.join(" and of ", found.stream().map(Variable::owner).toList()),
                    Setting.COLUMNS,
                    String.join("\" or \"", found.stream().map(Variable::qualified).toList()))
            + AlikeOwners.advice(owners).map(cause -> "; " + cause).orElse(""));
  }

  private List<Variable> called(String name) {
    return all.stream()
        .filter(variable -> !name.isBlank() && Gram.same(variable.ownName(), name))
        .toList();
  }
}
