package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.WrongAnswerException;
import org.jspecify.annotations.Nullable;

/** The master's side of one round of the coded protocol: it decodes the answers chunk by chunk. */
public final class MasterRound {
  private final Context context;
  private final Plan plan;
  private final boolean wantsAll;
  private final Master master;
  private final Map<Integer, Block> answers = new HashMap<>();
  private int[] members;
  private int[] decoded = new int[0];
  private Master.@Nullable Decoding decoding;
  private boolean decodedSurplus;

  private MasterRound(Context context, Plan plan, boolean verify) {
    this.context = context;
    this.plan = plan;
    this.wantsAll = verify || plan.hasExchange();
    this.master = new Master(plan);
    this.members = context.members();
  }

  /**
   * Returns the decoded outputs. Without an exchange or a check, the first answers do, whoever
   * gives them.
   *
   * @throws WrongAnswerException if surplus answers show that they are wrong
   */
  public static Master run(Context context, Plan plan, boolean verify) {
    context.begin("computing");
    return new MasterRound(context, plan, verify).run();
  }

  private Master run() {
    double all = plan.outputs().stream().mapToLong(one -> one.coding().shareRows()).sum();
    long done = 0;
    for (int index = 0; index < plan.points().size(); index++) {
      Prime prime = plan.prime(index);
      decoding = null;
      for (Sharing output : plan.outputs()) {
        int end = output.coding().shareRows();
        for (int row = 0, most = plan.chunkRows(output); row < end; row += most) {
          int rows = Math.min(most, end - row);
          decode(prime, output, row, gather(prime, output, rows));
          done += rows;
          context.progress((double) done / all / plan.points().size());
        }
      }
    }
    return master;
  }

  private int[] gather(Prime prime, Sharing output, int rows) {
    int[] workers = plan.receivers(output, members);
    int columns = output.coding().shareColumns();
    return context.gather(
        workers,
        wantsAll ? workers.length : plan.answersNeeded(output),
        prime.field(),
        worker -> answers.computeIfAbsent(worker, unused -> new Block()).resize(rows, columns));
  }

  private void decode(Prime prime, Sharing output, int firstRow, int[] workers) {
    Block[] blocks = Arrays.stream(workers).mapToObj(answers::get).toArray(Block[]::new);
    if (output.additive) {
      master.add(prime, output, firstRow, blocks);
      return;
    }
    if (decoding == null
        || !Arrays.equals(workers, decoded)
        || decodedSurplus != output.hasSurplus) {
      decoding = master.decoding(prime, output, workers);
      decodedSurplus = output.hasSurplus;
      decoded = workers;
    }
    Optional<Fault> fault = decoding.decode(output, firstRow, blocks);
    if (fault.isEmpty()) {
      return;
    }
    if (plan.checksums().isPresent()) {
      // Workers must not learn from the round's course how a guess has fared. And z of them can
      // make an honest one look wrong, so nobody is left out.
      master.noteContradiction();
      return;
    }
    // After an exchange, the wrong numbers may also have reached the other answers.
    if (plan.hasExchange() || fault.get().suspect().isEmpty()) {
      throw new WrongAnswerException(fault.get().suspect());
    }
    int liar = fault.get().suspect().getAsInt();
    context.expel(liar);
    members = without(members, liar);
    decode(prime, output, firstRow, without(workers, liar));
  }

  private static int[] without(int[] workers, int one) {
    return Arrays.stream(workers).filter(worker -> worker != one).toArray();
  }
}
