package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.matrix.StoredModel;
import org.agecmpc.internal.mpc.CodedProducts;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.ledger.Conditions;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.wire.RoundRequest;

/**
 * A worker beyond a round's first 2z + 1, which only multiplies by its shares of coded data sets.
 * It holds no other input of the query and gives the master nothing, so the committee alone keeps
 * to the policies: what a helper sends is of no use without an honest member of that.
 *
 * @param models by their numbers among the query's inputs
 */
record Helper(int z, Map<Integer, CodedProducts.Held> models) {
  /**
   * The part that this worker can have in a query, if it is not always of the committee, and holds
   * its coded data sets as they are named.
   */
  static Optional<Helper> of(Identity identity, Shelf shelf, Member caller, String text)
      throws IOException {
    QueryFile file = QueryDesk.parse(shelf, caller, text);
    Map<Integer, CodedProducts.Held> models = new HashMap<>();
    int z = 0;
    synchronized (shelf) {
      shelf.expire();
      for (int input = 0; input < file.versions().size(); input++) {
        Dataset dataset =
            shelf
                .ledger()
                .catalog()
                .find(file.question().inputs().get(input).dataset())
                .orElse(null);
        StoredModel model = dataset == null ? null : dataset.latest().model().orElse(null);
        if (dataset == null
            || model == null
            || !dataset.latest().workers().contains(identity.self().name())) {
          continue;
        }
        z = dataset.latest().z();
        if (identity.self().index() <= 2 * z
            || dataset.uploads().isEmpty()
            || !dataset.version().equals(file.versions().get(input))) {
          return Optional.empty();
        }
        Conditions.requirePermitted(file, dataset, dataset.latest().file().policy());
        models.put(input, new CodedProducts.Held(model.matrix(), shelf.read(dataset).cells()));
      }
    }
    return models.isEmpty() ? Optional.empty() : Optional.of(new Helper(z, models));
  }

  /** A spare of the committee is a helper in the rounds that do not need it there. */
  boolean isCalledBy(RoundRequest request, int self) {
    return request.getMembersList().indexOf(self) > 2 * z;
  }

  void run(Rounds rounds, int self, RoundRequest request, MasterLine master)
      throws IOException, InterruptedException {
    QueryDesk.requireId(request.getJob(), request.getQuery());
    List<Integer> listed = request.getMembersList();
    boolean suits =
        listed.equals(listed.stream().distinct().sorted().toList())
            && listed.get(0) >= 0
            && models.values().stream()
                .map(held -> held.matrix().code())
                .allMatch(
                    code ->
                        code.table().z() == z
                            && listed.size() >= code.table().workers()
                            && listed.get(code.table().workers() - 1) < code.workers());
    if (!suits) {
      throw new RefusedException("the round's members do not suit the plan and this worker");
    }
    int[] members = listed.stream().mapToInt(Integer::intValue).toArray();
    rounds.enter(Rounds.idOf(request), master.replies);
    rounds.join(
        request,
        master,
        WorkerContext.Bookkeeper.NONE,
        members,
        Arrays.copyOf(members, 2 * z + 1),
        true,
        context -> {
          Runnable giveBack = rounds.loans.lend(SpooledInputs.WHOLE_SHARE_BYTES);
          try {
            new CodedProducts(context, models).help();
          } finally {
            giveBack.run();
          }
        });
  }
}
