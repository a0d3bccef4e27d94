package org.agecmpc.internal.query;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.KeyTerms;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.relation.AtRest;
import org.agecmpc.internal.relation.InnerJoin;
import org.agecmpc.internal.relation.Keyed;
import org.agecmpc.internal.relation.SharedKey;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.relation.SideBySide;
import org.agecmpc.internal.relation.Spills;
import org.agecmpc.internal.relation.TagBook;
import org.agecmpc.internal.table.Attribute;
import org.jspecify.annotations.Nullable;

/** Opens the nodes of a tree for one worker, each once. */
final class RoundTables {
  private final WorkerPart worker;
  private final Evaluator evaluator;
  private final Summary summary;
  private final Spills spills;
  private final TagBook tags;
  private final IdentityHashMap<Relation, SharedTable> opened = new IdentityHashMap<>();

  /** Opens all tags, and tells the master whether a key has too many rows. */
  RoundTables(WorkerPart worker, Summary summary, Spills spills) {
    this.worker = worker;
    this.evaluator = worker.evaluator();
    this.summary = summary;
    this.spills = spills;
    this.tags = new TagBook(evaluator, worker.notes().recalled());
    List<Relation.Tagged> tagged = summary.tagged();
    int verdict = 0;
    for (int at = 0; at < tagged.size() && verdict == 0; at++) {
      try {
        open(tagged.get(at));
      } catch (TagBook.Repeats e) {
        verdict = at + 1;
      }
    }
    if (summary.checksRepeats()) {
      evaluator.tell(verdict, Fact.KEYS_REPEAT);
    }
    new KeyedSteps(summary).require(verdict);
    tags.notes().ifPresent(worker.notes().keep());
  }

  SharedTable open(Relation root) {
    return NodeTables.open(
        evaluator,
        root,
        node -> {
          SharedTable table = opened.get(node);
          if (table == null && (table = make(node)) != null) {
            opened.put(node, table);
          }
          return Optional.ofNullable(table);
        });
  }

  private @Nullable SharedTable make(Relation node) {
    if (node instanceof Relation.Join join) {
      return new SideBySide(evaluator, join(join));
    } else if (node instanceof Relation.Scan scan) {
      return new Keyed(scan(scan), attribute -> key(scan, attribute));
    } else if (node instanceof Relation.Tagged tagged) {
      long rows =
          Objects.requireNonNull(new KeyedSteps(summary).domains().get(tagged.request().domain()))
              .stream()
              .mapToLong(Integer::longValue)
              .sum();
      return tags.arrange(open(tagged.input()), tagged.request(), rows, spills);
    }
    return null;
  }

  private AtRest scan(Relation.Scan scan) {
    return NodeTables.scan(evaluator, scan, worker.uploads().get(scan.input()));
  }

  /** The worker has the shares of each key attribute of each scan, in that order. */
  private SharedKey key(Relation.Scan scan, int attribute) {
    long before =
        Stream.concat(
                summary.input().all(Relation.Scan.class).stream()
                    .limit(scan.input())
                    .flatMap(other -> other.schema().attributes().stream()),
                scan.schema().attributes().stream().limit(attribute))
            .filter(Attribute.KEY::equals)
            .count();
    return new SharedKey(
        () -> KeyTerms.read(evaluator, worker.keys().get((int) before), scan.upload().rows()),
        null);
  }

  List<AtRest> join(Relation.Join join) {
    if (join.inputs().get(0).stored()) {
      return join.inputs().stream()
          .map(
              scan -> {
                StoredShares matched = worker.uploads().get(scan.input());
                return new AtRest(evaluator, scan.schema(), matched, matched.rows(), false);
              })
          .toList();
    }
    List<InnerJoin.Side> sides =
        join.inputs().stream()
            .map(
                scan ->
                    new InnerJoin.Side(
                        scan.upload().name(), scan(scan), worker.keys().get(scan.input())))
            .toList();
    return join.rules().run(evaluator, sides, spills);
  }
}
