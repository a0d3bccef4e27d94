package org.agecmpc.bench.order;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.agecmpc.bench.order.Step.Phase;
import org.agecmpc.cli.party.PartyFlags;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.net.client.BenchRound;
import org.agecmpc.internal.net.client.Events;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * Goes through the phases again and again, one for each line of input, and prints a line after
 * each. The first line names a file of columns to share, and the third a file for the result. Both
 * hold big-endian 32-bit integers.
 */
@Command(name = "lead")
final class OrderMaster implements Callable<Integer> {
  @Mixin PartyFlags party = new PartyFlags();

  @Parameters(index = "0")
  Operation operation = Operation.COMPARE;

  /** A job on whole shares that is submitted, since a worker has no round without one. */
  @Parameters(index = "1")
  Path job = Path.of("");

  @Override
  public Integer call() throws IOException {
    Identity identity = party.identity();
    Contract contract = Contract.of(JobFile.read(job), identity.cluster());
    Events notes = System.err::println;
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      IntBuffer values = ByteBuffer.wrap(Files.readAllBytes(Path.of(line))).asIntBuffer();
      int rows = values.remaining() / operation.columns();
      try (Session session = new Session(identity, contract, TimeLimit.DEFAULT, notes)) {
        round(session, Phase.SHARE, rows, master -> share(master, values, rows));
        System.out.println("shared");

        in.readLine();
        round(session, Phase.RUN, rows, master -> {});
        System.out.println("done");

        Path output = Path.of(in.readLine());
        ByteBuffer result = ByteBuffer.allocate(rows * Integer.BYTES);
        round(session, Phase.REVEAL, rows, master -> reveal(master, rows, result));
        Files.write(output, result.array());
        System.out.println("revealed");
      }
    }
    return 0;
  }

  private void round(Session session, Phase phase, int rows, Consumer<MasterSide> part) {
    Step step = new Step(phase, operation, rows);
    BenchRound.lead(
        session,
        context -> {
          step.announce(context);
          MasterSide master = new MasterSide(context, step.basis());
          part.accept(master);
          master.told();
        });
  }

  private static void share(MasterSide master, IntBuffer values, int rows) {
    BigInteger[] column = new BigInteger[rows];
    while (values.hasRemaining()) {
      Arrays.setAll(column, row -> BigInteger.valueOf(values.get()));
      master.input(column);
    }
  }

  private static void reveal(MasterSide master, int rows, ByteBuffer into) {
    for (BigInteger value : master.revealed(rows, 1).integers()) {
      into.putInt(value.intValueExact());
    }
  }
}
