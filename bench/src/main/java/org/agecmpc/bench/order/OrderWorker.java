package org.agecmpc.bench.order;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.cli.party.PartyFlags;
import org.agecmpc.internal.field.WarmUp;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.net.worker.BenchRole;
import org.agecmpc.internal.net.worker.WorkerNode;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.agecmpc.internal.party.Context;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A real worker whose rounds are {@link Step}s. It keeps its shares in memory between them. */
@Command(name = "worker")
final class OrderWorker implements Callable<Integer> {
  @Mixin PartyFlags party = new PartyFlags();

  @Option(names = "--data-dir", required = true)
  Path data = Path.of("");

  private List<Residues> columns = List.of();
  private Function<Evaluator, Residues> result =
      evaluator -> {
        throw new IllegalStateException("nothing has run");
      };

  @Override
  public Integer call() throws InterruptedException {
    WorkerSettings settings = WorkerSettings.defaults(data, System.err::println);
    try (WorkerNode node = WorkerNode.start(party.identity(), settings)) {
      BenchRole.give(node, this::work);
      WarmUp.start();
      node.awaitClose();
    }
    return 0;
  }

  private synchronized void work(Context context) {
    Step step = Step.announced(context);
    Leakage allowed = Leakage.NONE.master(Fact.RESULT, step.rows() + 1L);
    Evaluator evaluator = new Evaluator(context, step.basis(), new Transcript(allowed));
    switch (step.phase()) {
      case SHARE ->
          columns =
              Stream.generate(() -> evaluator.input(step.rows()).within(Operation.BOUND))
                  .limit(step.operation().columns())
                  .toList();
      case RUN -> result = step.operation().run(evaluator, columns);
      case REVEAL -> evaluator.reveal(result.apply(evaluator), Fact.RESULT);
    }
    // The master's clock runs until all workers have said this.
    evaluator.tell(step.rows(), Fact.RESULT);
  }
}
