package org.agecmpc.internal.net.client;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.Ruling;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/**
 * An analyst's question, from the data sets as they stand to the result.
 *
 * @param own the analyst's own tables, by what the question has in place of a data set's name
 */
public record Asker(Clerk clerk, Question question, Map<String, OwnTable> own) {

  /** A query, and what its round gave. */
  public record Answer(Query query, Collector.Collected collected) {}

  public Asker {
    if (question.inputs().stream().allMatch(input -> own.containsKey(input.dataset()))) {
      throw new BadInputException("a query needs at least one data set");
    }
  }

  /** The query that would be asked now. It sends nothing but a look at the data sets. */
  public Query plan() {
    return prepare(false);
  }

  /**
   * Asks, and returns the result.
   *
   * @param waits whether to wait for approval, up to the time limit
   * @throws RefusedException if a policy forbids the query, or it has been filed for approval
   */
  public Answer ask(boolean waits) {
    Identity.require(clerk.identity.self(), Role.MASTER, "ask");
    Query query = prepare(true);
    for (long began = System.nanoTime(); ; ) {
      Contract contract = query.contract(clerk.identity.cluster());
      JobRef ref = JobRef.newBuilder().setId(query.id()).setText(query.file().text()).build();
      // Helpers hold only the coded data sets, and leave the policies to the others.
      List<Member> judges = contract.workers().subList(0, contract.plan().code().workers());
      Clerk.Answers answers = clerk.call(judges, WorkerGrpc.getAskMethod(), ref);
      List<Failure> failures = new ArrayList<>(answers.failures());
      Map<String, Integer> awaited = new TreeMap<>();
      int ready = 0;
      for (Map.Entry<Member, List<Reply>> answer : answers.replies().entrySet()) {
        Ruling ruling =
            answer.getValue().stream()
                .map(Reply::getRuling)
                .findFirst()
                .orElse(Ruling.getDefaultInstance());
        ruling.getAwaitedList().stream()
            .distinct()
            .forEach(owner -> awaited.merge(owner, 1, Integer::sum));
        if (ruling.getStale() || ruling.getAwaitedCount() > 0) {
          failures.add(
              Failure.passing(
                  answer.getKey(),
                  ruling.getStale()
                      ? "it has other versions of the data sets; if it lost its disk, start it with --restore"
                      : "it has missed an approval"));
        } else {
          ready++;
        }
      }
      // What most workers say stands. The others will catch up.
      awaited.values().removeIf(count -> 2 * count <= answers.replies().size());
      if (ready >= contract.quorum() - contract.protocol().helpers()) {
        try (Session session = clerk.open(contract)) {
          return new Answer(query, new Collector(session).collect());
        } catch (RefusedException refusal) {
          // Rows that have arrived since are no cause of a refusal, and may never stop coming.
          if (clerk.read(query.file().datasets(), false).derive(query.file()).isPresent()) {
            throw refusal;
          }
          clerk.noteOnce("asking again, since a data set has changed");
        }
      } else if (failures.stream().filter(Failure::isLasting).count()
          > contract.workers().size() - contract.quorum()) {
        throw refusal(failures.stream().filter(Failure::isLasting).toList(), contract);
      } else if (!awaited.isEmpty()) {
        awaitApproval(query, List.copyOf(awaited.keySet()), waits);
        began = System.nanoTime();
        // The workers will say if the query no longer suits their data sets.
        continue;
      } else {
        clerk.retry(began, "to ask", failures);
      }
      query = prepare(true);
    }
  }

  /** A rule that all workers give is the query's, so they need not be listed. */
  private static CmpcException refusal(List<Failure> failures, Contract contract) {
    Failure first = failures.get(0);
    boolean unanimous =
        first.kind() == Failure.Kind.REFUSED
            && failures.size() == contract.plan().code().workers()
            && failures.stream().allMatch(one -> one.reason().equals(first.reason()));
    return unanimous
        ? new RefusedException("the query is refused: " + first.reason())
        : Failure.summarise("the query is refused:", failures);
  }

  private void awaitApproval(Query query, List<String> owners, boolean waits) {
    String filed = "the request " + query.id() + " awaits the approval of " + Names.some(owners);
    if (!waits || clerk.isOver()) {
      throw new RefusedException(
          filed
              + "; once they have run cmpc approve "
              + query.id()
              + ", ask the same again"
              + (lacksNoise(query)
                  ? ". Under a policy's epsilon, only counts, sums and means with cmpc query --epsilon run without approval"
                  : ""),
          new AwaitedApproval(query.id(), owners));
    }
    clerk.noteOnce(filed + "; waiting");
    clerk.pause();
  }

  private static boolean lacksNoise(Query query) {
    return query.file().question().task().epsilon().isEmpty()
        && query.datasets().stream().anyMatch(Dataset::hasBudget);
  }

  /** Derives the query. Own tables go to the workers only once it is known to make sense. */
  private Query prepare(boolean brings) {
    Set<String> names =
        question.inputs().stream()
            .map(DatasetInput::dataset)
            .filter(name -> !own.containsKey(name))
            .collect(Collectors.toCollection(TreeSet::new));
    Ledgers ledgers = brings && !own.isEmpty() ? confirmed(names) : clerk.read(names, false);
    Map<String, Dataset> datasets = new TreeMap<>();
    names.forEach(name -> datasets.put(name, clerk.require(ledgers, name)));
    Publication beside = datasets.values().iterator().next().latest();
    Map<String, DatasetFile> files = new TreeMap<>();
    own.forEach(
        (name, table) -> {
          DatasetFile file = table.file(clerk.identity, beside);
          Publication planned = Publication.of(file, clerk.identity, table.rows().rows(), false, 1);
          files.put(name, file);
          datasets.put(
              name,
              new Dataset(planned, List.of(new Upload(planned.id(), planned, "", Instant.EPOCH))));
        });
    Query planned = query(datasets);
    if (!brings || own.isEmpty()) {
      return planned;
    }
    requireSafeBeside(beside);
    files.forEach(
        (name, file) -> datasets.put(name, bring(file, Objects.requireNonNull(own.get(name)))));
    return query(datasets);
  }

  /** An own table takes the z of the data sets, so a few workers' word for it is not enough. */
  private Ledgers confirmed(Set<String> names) {
    for (long began = System.nanoTime(); ; ) {
      Ledgers ledgers = clerk.read(names, false);
      if (names.stream().allMatch(name -> ledgers.isConfirmed(clerk.require(ledgers, name)))) {
        return ledgers;
      }
      clerk.retry(began, "to find enough workers that agree on the data sets", ledgers.failures());
    }
  }

  private void requireSafeBeside(Publication beside) {
    if (beside.z() == 0) {
      throw new RefusedException(
          beside.dataset()
              + " has z = 0, so a worker could read your table, which was not sent; have its owner publish it with z = 1 or more");
    } else if (beside.z() < clerk.identity.cluster().largestZ(beside.file().spares())) {
      clerk.noteOnce(
          "warning: your table takes z = %s from %s, so %s workers together could read it"
              .formatted(beside.z(), beside.dataset(), beside.z() + 1));
    }
  }

  private Dataset bring(DatasetFile file, OwnTable table) {
    String name = file.schema().name();
    Optional<Dataset> there =
        clerk.read(List.of(name), false).dataset(name).filter(one -> !one.uploads().isEmpty());
    if (there.isPresent()) {
      return there.orElseThrow();
    }
    new Publisher(clerk).publish(file, table.rows(), false);
    return clerk.require(clerk.read(List.of(name), false), name);
  }

  private Query query(Map<String, Dataset> byName) {
    List<Dataset> datasets = new ArrayList<>();
    List<DatasetInput> inputs = new ArrayList<>();
    for (DatasetInput one : question.inputs()) {
      Dataset dataset = Objects.requireNonNull(byName.get(one.dataset()));
      datasets.add(dataset);
      inputs.add(
          new DatasetInput(
              one.name(),
              dataset.name(),
              one.columns(),
              one.categories(),
              one.key(),
              one.repeats(),
              one.missing(),
              one.missingIn()));
    }
    return Query.of(
        clerk.identity.self().name(),
        new Question(inputs, question.task(), question.checksKeys(), question.minCount()),
        datasets);
  }
}
