package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.job.Cautions;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Variables;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.LevelOrder;

/** Where a job file may be taken otherwise than its authors meant. */
final class JobDoubts {
  private final Toml root;
  private final List<JobInput> inputs;
  private final List<String> found = new ArrayList<>();

  JobDoubts(Toml root, List<JobInput> inputs) {
    this.root = root;
    this.inputs = inputs;
    inputs.forEach(this::noteOrders);
    if (inputs.stream().map(input -> input.reading().rules()).anyMatch(Cautions::fillsAJoin)) {
      found.add(Cautions.ZEROS_IN_A_JOIN);
    }
  }

  private void noteOrders(JobInput input) {
    if (input.declared().categories().isEmpty()) {
      return;
    }
    Toml levels = Objects.requireNonNull(root.sections("inputs").get(input.name())).table("levels");
    for (Category category : input.declared().categories()) {
      if (!LevelOrder.agree(levels.strings(category.name()), category.levels())) {
        found.add(
            "the order in which %s lists the levels of \"%s\" is not kept, so \"%s\" comes first; to keep it, %s"
                .formatted(
                    input.name(),
                    category.name(),
                    category.levels().get(0),
                    root.version() < 3
                        ? "put version = 3 at the top of every party's job file"
                        : "list all levels in that order for every input"));
      }
    }
  }

  /**
   * Before version 3, a target or weight that several owners have is the first one's. Owners may
   * have submitted to such a job, so it still runs.
   */
  Analysis settle(Analysis analysis) {
    if (root.version() >= 3) {
      return analysis;
    }
    if (!analysis.checksSteps()) {
      found.add(
          "in a job file of version 2, the master chooses a logistic fit's coefficients, and one in bad faith can single rows out; to have the workers check each step, put version = 3 at the top of every party's job file");
    }
    Variables variables =
        new Variables(inputs.stream().map(JobInput::declared).toList(), analysis.split());
    return analysis
        .withTarget(settle(variables, analysis.target(), "the target"))
        .withWeights(settle(variables, analysis.weights(), "the weight"));
  }

  private String settle(Variables variables, String name, String role) {
    String doubt = variables.ambiguity(name, role).orElse(null);
    if (doubt == null) {
      return name;
    }
    String first = variables.unambiguous(name, role);
    found.add(
        doubt + "; this job takes \"" + first + "\", and each other one is a term of the model");
    return first;
  }

  List<String> found() {
    return List.copyOf(found);
  }
}
