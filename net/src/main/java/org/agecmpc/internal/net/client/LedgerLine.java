package org.agecmpc.internal.net.client;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.internal.mpc.Epsilon;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.ledger.Request;

/**
 * What became of a query.
 *
 * @param outcome answered, denied, refused, pending, approved or lapsed
 * @param detail by whom or why; it may be empty
 */
public record LedgerLine(Request request, String outcome, String detail) {

  /** The ε that it has spent, which is 0 unless it has paid for noise. */
  public BigDecimal epsilon() {
    return Epsilon.decimal(request.noises().isEmpty() ? 0 : request.query().noiseCost());
  }

  /** Of any query, given those that are open. */
  public static LedgerLine of(Request request, List<Requests.Open> open) {
    if (request.isAnswered()) {
      String spent =
          request
              .query()
              .question()
              .task()
              .epsilon()
              .map(
                  epsilon ->
                      request.noises().isEmpty()
                          ? "it broke off, and spent no epsilon"
                          : "spent epsilon " + epsilon)
              .orElse("");
      return new LedgerLine(
          request,
          "answered",
          Stream.of(naming("approved by ", request.deciders(true)), spent)
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining("; ")));
    } else if (!request.deciders(false).isEmpty()) {
      return new LedgerLine(request, "denied", naming("by ", request.deciders(false)));
    } else if (!request.refusal().isEmpty()) {
      return new LedgerLine(request, "refused", request.refusal());
    }
    return open.stream()
        .filter(one -> one.query().id().equals(request.id()))
        .findFirst()
        .map(
            one ->
                one.awaited().isEmpty()
                    ? new LedgerLine(request, "approved", "not yet asked again")
                    : new LedgerLine(request, "pending", naming("awaits ", one.awaited())))
        .orElseGet(() -> new LedgerLine(request, "lapsed", "a data set has changed since"));
  }

  private static String naming(String words, List<String> parties) {
    return parties.isEmpty() ? "" : words + Names.some(parties);
  }
}
