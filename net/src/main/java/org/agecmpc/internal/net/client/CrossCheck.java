package org.agecmpc.internal.net.client;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.net.config.Member;

/**
 * Verifies a job whose workers exchange pieces. A wrong sender shifts all answers consistently,
 * which no parity shows. But rounds that leave out each worker in turn include one without it, so
 * if they all agree, they are right.
 */
final class CrossCheck {
  /**
   * A result, and the worker that had to be left out to get it, if any.
   *
   * @param unexplained whether a round went wrong that no worker can be blamed for
   */
  record Verdict(Protocol.Answers answers, List<Member> liars, boolean unexplained) {}

  private final int needed;
  private final Function<List<Member>, Optional<Protocol.Answers>> round;

  /**
   * Prepares a check.
   *
   * @param round runs a round of these members, and gives nothing if their answers are inconsistent
   */
  CrossCheck(int needed, Function<List<Member>, Optional<Protocol.Answers>> round) {
    this.needed = needed;
    this.round = round;
  }

  /** Returns nothing if a worker is wrong and cannot be singled out. */
  Optional<Verdict> run(List<Member> workers) {
    Optional<Verdict> verdict =
        agreed(workers).map(answers -> new Verdict(answers, List.of(), false));
    for (int n = 0; verdict.isEmpty() && workers.size() >= needed + 2 && n < workers.size(); n++) {
      List<Member> others = new ArrayList<>(workers);
      Member suspect = others.remove(n);
      verdict = agreed(others).map(answers -> judge(suspect, others, answers));
    }
    return verdict;
  }

  /** After a passing fault the others agree whoever is left out, so the suspect must fail again. */
  private Verdict judge(Member suspect, List<Member> others, Protocol.Answers agreed) {
    List<Member> members = new ArrayList<>(others.subList(0, needed - 1));
    members.add(suspect);
    members.sort(Comparator.comparingInt(Member::index));
    boolean cleared = round.apply(members).filter(agreed::agreeWith).isPresent();
    return new Verdict(agreed, cleared ? List.of() : List.of(suspect), cleared);
  }

  private Optional<Protocol.Answers> agreed(List<Member> workers) {
    int surplus = workers.size() - needed;
    Optional<Protocol.Answers> first = Optional.empty();
    for (int next = 0; next < workers.size(); next += surplus) {
      List<Member> members = new ArrayList<>(workers);
      int from = Math.min(next, needed);
      members.subList(from, from + surplus).clear();
      Optional<Protocol.Answers> result = round.apply(members);
      if (result.isEmpty() || (first.isPresent() && !first.get().agreeWith(result.get()))) {
        return Optional.empty();
      }
      first = first.or(() -> result);
    }
    return first;
  }
}
