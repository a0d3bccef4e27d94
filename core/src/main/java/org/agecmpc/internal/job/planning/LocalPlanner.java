package org.agecmpc.internal.job.planning;

import java.util.function.Function;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Proportions;
import org.agecmpc.internal.coded.protocol.Coding;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Protocol;

/** Plans a run on one machine, whose options give s and t or a number of workers to fill. */
public final class LocalPlanner {

  private LocalPlanner() {}

  public static Protocol protocol(JobSpec job) {
    return job.needsWholeShares() ? job.protocol() : protocol(job, job.code());
  }

  /**
   * Plans a coded job.
   *
   * @param code what its options give before the inputs' sizes are known
   */
  public static Protocol protocol(JobSpec job, Code code) {
    Function<Code, Protocol> protocols = job.protocols();
    Function<Code, Plan> layout = protocols.andThen(Protocol::plan);
    Options options = job.options();
    Code fitted =
        options.maxWorkers().isEmpty()
            ? code
            : Planner.choose(options, proportions(layout.apply(code)));
    return protocols.apply(new PlanSearch(layout, options, Sites.APART).of(fitted).code());
  }

  private static Proportions proportions(Plan plan) {
    long operands = 0;
    long products = 0;
    for (Step step : plan.steps()) {
      operands += cells(step.left().coding()) + cells(step.right().coding());
      products += cells(step.result());
    }
    return products == 0 ? Proportions.SQUARE : new Proportions(operands, products);
  }

  private static long cells(Coding matrix) {
    return (long) matrix.rows() * matrix.columns();
  }
}
