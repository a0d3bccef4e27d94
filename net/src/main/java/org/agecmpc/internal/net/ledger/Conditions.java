package org.agecmpc.internal.net.ledger;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.TableQuery;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.config.Policy;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.Decided;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * What the policies of a query's data sets make of it. Every upload has its own, and all must hold.
 *
 * @param approvers the owners that must approve it
 * @param limits by "DATASET/SOURCE", the most queries of those owners that have a limit
 * @param fleets the names of the data sets that have several sources
 * @param payers all owners whose rows it uses, in that form
 * @param cost how many queries it counts as
 */
public record Conditions(
    SortedSet<String> approvers,
    SortedMap<String, Integer> limits,
    Set<String> fleets,
    SortedSet<String> payers,
    int cost) {

  /** The longest numbers of an own table that a listed expression takes without approval. */
  private static final int MAX_OWN_BITS = 128;

  /**
   * Holds a query against every policy.
   *
   * @throws RefusedException with the rule, if no approval could allow it
   */
  public static Conditions of(Query query) {
    SortedSet<String> approvers = new TreeSet<>();
    SortedMap<String, Integer> limits = new TreeMap<>();
    SortedSet<String> payers = new TreeSet<>();
    boolean listed = false;
    long ownRows = 0;
    for (Dataset dataset : query.datasets()) {
      if (Publication.isOwnTable(dataset.name())) {
        if (!dataset.schema().sources().equals(List.of(query.file().analyst()))) {
          throw new RefusedException("a table that an analyst brings serves only its own queries");
        }
        ownRows += dataset.rows();
        continue;
      }
      Map<Policy, Boolean> allows = new HashMap<>();
      for (Upload upload : dataset.uploads()) {
        if (!allows.containsKey(upload.policy())) {
          requirePermitted(query.file(), dataset, upload.policy());
          boolean byExpression =
              upload.policy().epsilon().isEmpty()
                  && listsExpression(query, dataset, upload.policy());
          listed |= byExpression;
          allows.put(upload.policy(), byExpression || allowsKind(query, dataset, upload.policy()));
        }
        if (!allows.getOrDefault(upload.policy(), false)) {
          approvers.add(upload.source());
        }
        payers.add(upload.payer());
      }
      limits.putAll(limits(dataset));
    }
    return new Conditions(
        approvers,
        limits,
        query.datasets().stream()
            .filter(Dataset::isFleet)
            .map(Dataset::name)
            .collect(Collectors.toSet()),
        payers,
        listed ? (int) Math.min(Integer.MAX_VALUE, Math.max(1, ownRows)) : 1);
  }

  /**
   * In a fleet, a source's newest upload with a limit sets it. Otherwise it could raise the limit
   * only by sending its rows again, and those would hide no other source's.
   */
  private static Map<String, Integer> limits(Dataset dataset) {
    Map<String, Integer> limits = new HashMap<>();
    for (Upload upload : dataset.uploads().stream().sorted(Upload.BY_SERIAL).toList()) {
      upload
          .policy()
          .queries()
          .ifPresent(
              most ->
                  limits.merge(
                      upload.payer(),
                      most,
                      (older, newer) -> dataset.isFleet() ? newer : Math.min(older, newer)));
    }
    return limits;
  }

  /** Refuses an analyst or a minimum count that a policy rules out. */
  public static void requirePermitted(QueryFile query, Dataset dataset, Policy policy) {
    if (!policy.analysts().isEmpty() && !policy.analysts().contains(query.analyst())) {
      throw new RefusedException(
          "the policy of %s has analysts = %s, so %s may not ask"
              .formatted(
                  dataset.name(),
                  "[" + Names.some(policy.analysts().stream().map(Texts::quote).toList()) + "]",
                  query.analyst()));
    }
    int asked = query.question().minCount().orElse(Integer.MAX_VALUE);
    if (asked < policy.minCount()) {
      throw new RefusedException(
          "the policy of %s has min-count = %s, so a query cannot lower it to %s"
              .formatted(dataset.name(), policy.minCount(), asked));
    }
  }

  /** The kind follows from what the tree gives the master, and not from what the query calls it. */
  private static boolean allowsKind(Query query, Dataset dataset, Policy policy) {
    // Without a budget, the analyst may choose an ε that hides nobody.
    if (policy.epsilon().isEmpty()
        && policy.minCount() > 1
        && query.lowered() instanceof TableQuery tables
        && tables.skipsMinimums()) {
      return false;
    }
    return query.datasets().stream().allMatch(other -> mayMeet(dataset, policy, other.name()))
        && query.lowered().protocol().leakage().toMaster().keySet().stream()
            .allMatch(fact -> allows(policy, query.file().question().task(), fact))
        && !policy.allow().isEmpty();
  }

  private static boolean allows(Policy policy, Task task, Fact fact) {
    if (policy.epsilon().isPresent() && fact != Fact.NOISY_SUMS) {
      return false;
    }
    // A worker lowers such a task itself, so its name does tell what it gives.
    if (task instanceof Task.OnTables onTables) {
      return fact != Fact.RESULT
          && policy.allow().contains(onTables.fits() ? Policy.Kind.FITS : Policy.Kind.TABLES);
    }
    return switch (fact) {
      case MATCHED_ROWS, KEYS_REPEAT, COUNTS_PASS -> true;
      case GROUP_SUMS, QUANTILES -> policy.allow().contains(Policy.Kind.TABLES);
      case USED_ROWS, MOMENTS, DERIVATIVES -> policy.allow().contains(Policy.Kind.FITS);
      default -> false;
    };
  }

  private static boolean mayMeet(Dataset dataset, Policy policy, String other) {
    return !Publication.isOwnTable(other)
        && (other.equals(dataset.name())
            || policy.with().stream().anyMatch(other::equalsIgnoreCase));
  }

  /** Each name must be the whole data set of that name, or else a table of the asker's own. */
  private static boolean listsExpression(Query query, Dataset dataset, Policy policy) {
    Question question = query.file().question();
    if (!(question.task() instanceof Task.Compute compute)
        || !compute.known().isEmpty()
        || !policy.expressions().contains(JobFile.withoutSpaces(compute.expression()))) {
      return false;
    }
    for (DatasetInput input : question.inputs()) {
      String name = input.name().toLowerCase(Locale.ROOT);
      boolean suits =
          mayMeet(dataset, policy, name)
              ? input.dataset().equals(name)
                  && input.columns().isEmpty()
                  && input.categories().isEmpty()
                  && input.missingIn().isEmpty()
                  && !dropsRows(query, input)
              : Publication.isOwnTable(input.dataset()) && !question.joins();
      if (!suits) {
        return false;
      }
    }
    return query.datasets().stream()
        .filter(one -> Publication.isOwnTable(one.name()))
        .allMatch(one -> isNarrow(one.schema().schema()));
  }

  /** With and without the rows that have gaps, two results would differ by just those. */
  private static boolean dropsRows(Query query, DatasetInput input) {
    return input.missing() == ReadRules.Missing.DROP
        && query.datasets().stream()
            .filter(one -> one.name().equals(input.dataset()))
            .flatMap(one -> one.schema().columns().stream())
            .anyMatch(
                column -> column.attribute().nullable() && !(column.type() instanceof Type.Key));
  }

  /** One row of long numbers, such as 1, 10^9 and 10^18, would ask as much as many rows. */
  private static boolean isNarrow(Schema table) {
    int finest = IntStream.range(0, table.width()).map(table::scale).max().orElse(0);
    return IntStream.range(0, table.width())
        .mapToObj(
            at ->
                table
                    .bound(at)
                    .max(BigInteger.ONE)
                    .multiply(BigInteger.TEN.pow(finest - table.scale(at))))
        .allMatch(units -> units.bitLength() <= MAX_OWN_BITS);
  }

  /**
   * The owners that have yet to approve a query.
   *
   * @throws RefusedException if one has denied it
   */
  public List<String> awaited(Ledger ledger, Query query) {
    String id = query.id();
    List<String> awaited = new ArrayList<>();
    for (String owner : approvers) {
      Optional<Decided> decision = ledger.decision(id, owner);
      if (decision.isEmpty()) {
        awaited.add(owner);
      } else if (!decision.orElseThrow().getApproved()) {
        throw new RefusedException(owner + " has denied the query " + id);
      } else if (!List.of("", query.file().digest()).contains(decision.orElseThrow().getDigest())) {
        throw new RefusedException(owner + " has approved another query with the id " + id);
      }
    }
    return awaited;
  }

  /**
   * Refuses a query that would take an owner past its limit.
   *
   * @param charges the costs of that owner's queries so far, by id
   */
  public void requireWithin(String payer, Map<String, Integer> charges, String id) {
    if (exceeds(payer, charges, id)) {
      String dataset = payer.substring(0, payer.indexOf('/'));
      throw new RefusedException(
          "the policy of %s has queries = %s, %s; its owner %s can %s"
              .formatted(
                  dataset,
                  limits.get(payer),
                  cost == 1
                      ? "and so many were answered"
                      : "and this one would pass that, since each of your " + cost + " rows counts",
                  payer.substring(payer.indexOf('/') + 1),
                  fleets.contains(dataset)
                      ? "append its next rows with a higher number, which holds once they are in a batch"
                      : "publish again with a higher number"));
    }
  }

  /** Whether a query would take an owner past its limit, beside some others. */
  public boolean exceeds(String payer, Map<String, Integer> charges, String id) {
    long others =
        charges.entrySet().stream()
            .filter(one -> !one.getKey().equals(id))
            .mapToLong(Map.Entry::getValue)
            .sum();
    return others + cost > limits.getOrDefault(payer, Integer.MAX_VALUE);
  }
}
