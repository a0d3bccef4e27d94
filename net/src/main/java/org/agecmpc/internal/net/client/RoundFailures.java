package org.agecmpc.internal.net.client;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.transport.Failure;

/** What failed rounds have shown about the workers, and whom the next round should leave out. */
final class RoundFailures {
  /** A worker has failed a witness, which is itself if it failed the master. */
  private record Cut(Member witness, Failure failure) {
    boolean touches(Member worker) {
      return witness.equals(worker) || failure.worker().equals(worker);
    }
  }

  private final List<Cut> cuts = new ArrayList<>();
  private List<Failure> forgiven = List.of();

  void add(Member witness, Failure failure) {
    cuts.add(new Cut(witness, failure));
  }

  List<Failure> failures() {
    return cuts.stream().map(Cut::failure).toList();
  }

  /** What a time-out should name: the failures, or if none is known yet, those before them. */
  List<Failure> latest() {
    return cuts.isEmpty() ? forgiven : failures();
  }

  /** Gives everyone another chance, since cuts heal and workers restart. */
  void clear() {
    forgiven = latest();
    cuts.clear();
  }

  /** The candidates without one end of each cut: the end with most cuts, or else the accused. */
  List<Member> usable(Collection<Member> candidates) {
    List<Member> usable = new ArrayList<>(candidates);
    cuts.stream()
        .filter(cut -> cut.witness.equals(cut.failure.worker()))
        .forEach(cut -> usable.remove(cut.witness));
    while (true) {
      List<Cut> open =
          cuts.stream()
              .filter(cut -> usable.contains(cut.witness) && usable.contains(cut.failure.worker()))
              .toList();
      if (open.isEmpty()) {
        return usable;
      }
      Comparator<Member> blame =
          Comparator.<Member>comparingLong(
                  one -> open.stream().filter(cut -> cut.touches(one)).count())
              .thenComparing(
                  one -> open.stream().anyMatch(cut -> cut.failure.worker().equals(one)));
      usable.remove(Collections.max(usable, blame));
    }
  }
}
