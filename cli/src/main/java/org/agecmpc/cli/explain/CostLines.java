package org.agecmpc.cli.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.wire.PartLayout;
import org.agecmpc.internal.query.Cost;
import org.agecmpc.internal.query.Summary;

/** The traffic and the disk of a job in which no worker fails. */
record CostLines(Contract contract) {
  private static final int USUAL_ITERATIONS = 6;

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    long[] disk = new long[contract.workers().size()];
    List<JobInput> inputs = contract.job().inputs();
    for (int input = 0; input < inputs.size(); input++) {
      long sent = 0;
      for (Member worker : contract.workers()) {
        Part part = whole(input, worker);
        sent += part.bytes();
        disk[worker.index()] += part.diskBytes();
      }
      lines.add(
          "%s uploads %s for %s, to all workers together."
              .formatted(inputs.get(input).source(), ByteCount.of(sent), inputs.get(input).name()));
    }
    lines.add(
        "A worker keeps up to %s of shares on disk, until the job is collected, is discarded or expires."
            .formatted(ByteCount.of(Arrays.stream(disk).max().orElseThrow())));
    lines.addAll(round());
    lines.add(
        "TLS and framing come on top, and so do rounds that are repeated after a failure"
            + (contract.job().verifiesBySpares() ? " or to verify." : "."));
    return lines;
  }

  List<String> round() {
    Protocol protocol = contract.protocol();
    List<String> lines = new ArrayList<>();
    Cost cost = protocol.cost();
    String most = protocol instanceof WholeShareProtocol ? "up to " : "";
    lines.add(
        "In a round the workers send each other %s, and the master %s."
            .formatted(
                most + ByteCount.of(cost.betweenWorkers()),
                most + ByteCount.of(cost.withMaster())));
    if (protocol instanceof WholeShareProtocol whole
        && protocol.query().summary() instanceof Summary.ModelFit fit
        && fit.model().maxIterations() > USUAL_ITERATIONS) {
      lines.add(
          "That is for all the iterations that the %s allows. An ordinary fit takes about %s, and the workers then send each other %s."
              .formatted(
                  contract.job().isQuery() ? "query" : "job",
                  USUAL_ITERATIONS,
                  ByteCount.of(whole.cost(USUAL_ITERATIONS).betweenWorkers())));
    }
    if (cost.scratch() > 0) {
      lines.add(
          "Each worker takes up to %s of temporary disk for the joined rows."
              .formatted(ByteCount.of(cost.scratch())));
    }
    return lines;
  }

  private Part whole(int input, Member worker) {
    PartLayout.Builder layout = PartLayout.newBuilder().setId(Texts.freshId());
    for (Sharing sharing : contract.plan().sharingsOf(input)) {
      layout.addRanges(Uploader.range(sharing, 0, sharing.coding().shareRows()));
    }
    return Part.of(contract, input, layout.getId(), layout.build(), worker.index());
  }
}
