package org.agecmpc.internal.net.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.Split;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.net.Study;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.worker.Shelves;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.stats.Analysis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An analyst that may fit a model of a data set cannot choose its coefficients. */
class SteeredQueryTest {
  @TempDir Path directory;

  /** Adds 1 to all that the master shares, which gives sound shares of other numbers. */
  private static Context steered(Context real) {
    return (Context)
        java.lang.reflect.Proxy.newProxyInstance(
            Context.class.getClassLoader(),
            new Class<?>[] {Context.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("send") && arguments[1] instanceof Block block) {
                Arrays.setAll(block.cells(), at -> block.cells()[at] + 1);
              }
              try {
                return method.invoke(real, arguments);
              } catch (java.lang.reflect.InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  @Test
  void itGetsNoDerivativesAtAPointOfItsOwnAndCannotAskForAnUncheckedFit() throws IOException {
    try (Study study = new Study(directory, 3)) {
      study.publish("a", "one", "", Study.OPEN, Study.rows(1, 0, 60));
      Analysis fit = Analysis.of(Analysis.Kind.LOGISTIC, Split.COLUMNS, 1).withTarget("f");
      Query query = study.plan("master", Study.stats(fit, Study.input("one", false, "y", "f")));
      Shelves.enforceNothing(study.bed.node("w1"));
      Contract contract = query.contract(study.bed.identity("master").cluster());
      RoundFailures failures = new RoundFailures();

      try (Session session = study.as("master", clerk -> clerk.open(contract));
          MasterContext call =
              new MasterContext(
                  session,
                  failures,
                  List.of(query.id()),
                  contract.workers(),
                  Duration.ofMinutes(1))) {
        assertThatThrownBy(() -> contract.protocol().lead(steered(call), false))
            .isInstanceOf(MasterContext.BrokenException.class);
      }
      assertThat(Failure.lines(failures.failures())).contains("Newton's method does not lead to");
      assertThat(
              Shelves.<Integer>look(study.bed.node("w2"), ledger -> ledger.iterations(query.id())))
          .as("only the first, at 0")
          .isOne();

      assertThatThrownBy(
              () -> QueryFile.parse(query.file().text().replace("version = 3", "version = 2")))
          .hasMessageContaining("canonical");
    }
  }
}
