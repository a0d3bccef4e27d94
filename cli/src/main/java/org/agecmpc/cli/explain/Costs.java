package org.agecmpc.cli.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.wire.PartLayout;
import org.agecmpc.internal.protocol.Footprint;
import org.agecmpc.internal.protocol.Sharing;

/** The traffic and the disk of a job in which no worker fails. */
record Costs(Contract contract) {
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
    if (contract.protocol() instanceof WholeShareProtocol whole) {
      whole
          .joinCost()
          .ifPresent(
              join ->
                  lines.add(
                      "The join sends up to %s between the workers. Temporary disk at each: up to %s."
                          .formatted(
                              ByteCount.of(join.bytesBetweenWorkers()),
                              ByteCount.of(join.scratchBytes()))));
      lines.add(
          "The analysis sends more between the workers and to the master, which is not counted here.");
    } else {
      Footprint footprint = Footprint.of(contract.plan());
      lines.add(
          "In a round the workers send each other %s, and the master %s."
              .formatted(
                  ByteCount.of(footprint.workerToWorker()),
                  ByteCount.of(footprint.workerToMaster())));
    }
    lines.add(
        "TLS and framing come on top, and so do rounds that are repeated after a failure or to verify.");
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
