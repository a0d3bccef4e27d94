package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;
import org.jspecify.annotations.Nullable;

/**
 * A worker's side of one round of the coded protocol (Vedadi, Keshtkarjahromi and Seferoglu): for
 * each prime it multiplies, exchanges and answers. With any z − 1 others it learns nothing.
 */
public final class WorkerRound {
  /** The kernel gains little from deeper chunks, and each worker holds two. */
  public static final int MAX_RESHARED_ROWS = 512;

  private static final double MULTIPLYING = 0.9;

  private final Context context;
  private final Plan plan;
  private final ProductCache cache;
  private final Resharing resharing;
  private final Inbox inbox = new Inbox();
  private final Block piece = new Block();
  private final Block left = new Block();
  private final Block right = new Block();
  private @Nullable ZeroSharing zeros;

  private WorkerRound(Context context, Plan plan, ProductCache cache) {
    this.context = context;
    this.plan = plan;
    this.cache = cache;
    this.resharing = new Resharing(context);
  }

  public static void run(Context context, Plan plan, ProductCache cache) {
    context.begin("computing");
    WorkerRound round = new WorkerRound(context, plan, cache);
    for (int index = 0; index < plan.points().size(); index++) {
      round.run(plan.prime(index));
    }
  }

  private void run(Prime prime) {
    Worker worker = cache.prepare(prime, done -> report(prime, MULTIPLYING * done));
    for (Step step : plan.steps()) {
      if (step.isReshared()) {
        multiply(worker, prime, step);
      }
    }
    for (Sharing output : plan.outputs()) {
      answer(worker, prime, output);
    }
    // Offers read this prime's products, whose memory the next takes over.
    context.flush();
  }

  private void report(Prime prime, double fraction) {
    context.progress((prime.index() + fraction) / plan.points().size());
  }

  /** Forms a product that depends on earlier ones, from several messages' rows at a time. */
  private void multiply(Worker worker, Prime prime, Step step) {
    Gathering a = new Gathering(worker, prime, step.left());
    Gathering b = new Gathering(worker, prime, step.right());
    int all = step.left().coding().shareRows();
    int message = Math.min(plan.chunkRows(step.left()), plan.chunkRows(step.right()));
    int wanted = Math.min(MAX_RESHARED_ROWS, cache.uploads().chunkRows(step));
    for (int top = 0, deep = Math.max(1, wanted / message) * message; top < all; top += deep) {
      int depth = Math.min(deep, all - top);
      left.resize(depth, step.left().coding().shareColumns());
      right.resize(depth, step.right().coding().shareColumns());
      for (int row = 0; row < depth; row += message) {
        report(prime, MULTIPLYING);
        int rows = Math.min(message, depth - row);
        place(a.gather(top + row, rows).sum(), left, row);
        place(b.gather(top + row, rows).sum(), right, row);
      }
      int first = top;
      cache.uploads().compute(unused -> worker.multiply(step, first, left, right));
    }
  }

  private static void place(Block rows, Block into, int row) {
    System.arraycopy(rows.cells(), 0, into.cells(), row * into.columns(), rows.size());
  }

  private void answer(Worker worker, Prime prime, Sharing output) {
    Gathering gathering = new Gathering(worker, prime, output);
    Polynomial scratch = new Polynomial();
    int all = output.coding().shareRows();
    for (int row = 0, most = plan.chunkRows(output); row < all; row += most) {
      report(prime, MULTIPLYING + (1 - MULTIPLYING) * row / all);
      gathering.gather(row, Math.min(most, all - row));
      if (output.additive) {
        zeros = zeros == null ? new ZeroSharing(context) : zeros;
        worker.ownTerm(output, prime.round(context.members()), row, inbox, scratch, piece);
        zeros.addTo(prime.field(), piece);
        context.send(PartyId.MASTER, piece);
      } else if (gathering.receives) {
        context.send(PartyId.MASTER, worker.release(output, row, inbox));
      }
    }
  }

  /** Brings together this worker's share of one sharing, a chunk at a time. */
  private final class Gathering {
    final boolean receives;
    private final Prime prime;
    private final Sharing sharing;
    private final @Nullable Round round;
    private final Resharing.@Nullable Route route;

    Gathering(Worker worker, Prime prime, Sharing sharing) {
      this.prime = prime;
      this.sharing = sharing;
      int[] members = context.members();
      receives = Arrays.binarySearch(plan.receivers(sharing, members), context.self().index()) >= 0;
      round = sharing.isReshared() && !sharing.additive ? prime.round(members) : null;
      route = round == null ? null : resharing.new Route(worker, prime, sharing, round);
    }

    /** Every member deals a chunk before it reads that chunk, so the last can always move. */
    Inbox gather(int firstRow, int rows) {
      if (route != null) {
        route.deal(firstRow, rows);
      }
      if (receives) {
        cache.open(inbox, prime, sharing, round, firstRow, rows, piece);
        if (route != null) {
          route.collect(firstRow, rows, inbox);
        }
      }
      return inbox;
    }
  }
}
