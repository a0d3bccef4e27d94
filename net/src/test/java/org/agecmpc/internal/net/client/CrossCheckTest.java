package org.agecmpc.internal.net.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.junit.jupiter.api.Test;

/** Whom rounds of three out of five workers blame. */
class CrossCheckTest {
  private static final Path STORED = Path.of("src/test/resources/version-1");
  private final Contract contract =
      Contract.of(
          JobFile.read(STORED.resolve("job.toml")),
          Membership.read(STORED.resolve("cluster.toml")));

  private static final class Alike implements Protocol.Answers {
    @Override
    public Outcome open() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean agreeWith(Protocol.Answers other) {
      return true;
    }
  }

  private CrossCheck.Verdict verdict(Predicate<List<Member>> goesWrong) {
    return new CrossCheck(
            3,
            members -> {
              assertThat(members).extracting(Member::index).hasSize(3).isSorted();
              return goesWrong.test(members) ? Optional.empty() : Optional.of(new Alike());
            })
        .run(contract.workers())
        .orElseThrow();
  }

  @Test
  void aFaultThatDoesNotRecurNamesNobody() {
    AtomicInteger rounds = new AtomicInteger();
    CrossCheck.Verdict verdict = verdict(members -> rounds.incrementAndGet() == 1);
    assertThat(verdict.liars()).isEmpty();
    assertThat(verdict.unexplained()).isTrue();
  }

  @Test
  void aWorkerThatIsAlwaysWrongIsNamed() {
    assertThat(contract.workers())
        .hasSize(5)
        .allSatisfy(
            liar ->
                assertThat(verdict(members -> members.contains(liar)).liars())
                    .containsExactly(liar));
  }
}
