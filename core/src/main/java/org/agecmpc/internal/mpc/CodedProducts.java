package org.agecmpc.internal.mpc;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.Unconnected;
import org.agecmpc.internal.party.WrongAnswerException;

/**
 * One member's part in a round's products with {@link CodedMatrix coded matrices}. The first 2z + 1
 * members are the committee, which computes on whole shares. The others are helpers: they wait for
 * the first member to call them to a {@link CodedStep}, and need to know nothing else of the round.
 * Which steps there are follows from the shapes alone.
 */
public final class CodedProducts {
  /** The most rows of a left factor in one step. */
  public static final int MAX_ROWS = 1 << 16;

  /** The most cells of one step's product in a prime, which bounds a helper's heap. */
  private static final long MAX_CELLS = 1 << 22;

  /** The input, the rows, the primes and the first holder. */
  static final int CALL_BYTES = 4 * Integer.BYTES;

  private static final int DISMISSED = -1;

  /** For a round without coded matrices. */
  public static final CodedProducts NONE = new CodedProducts(new Unconnected(0, 1), Map.of());

  /** A coded matrix, and this worker's share of it. */
  public record Held(CodedMatrix matrix, StoredShares share) {}

  private final Context round;
  private final Map<Integer, Held> held;
  private final Map<Integer, CodedStep> steps = new HashMap<>();

  /** Takes the matrices by their numbers among a query's inputs. */
  public CodedProducts(Context round, Map<Integer, Held> held) {
    this.round = round;
    this.held = Map.copyOf(held);
  }

  /**
   * For the committee: whole shares of a left factor, in the matrix's first primes, times that. The
   * product takes 0.1 to be the inverse of 10, and has no bound.
   */
  public Residues multiply(Evaluator evaluator, Residues left, int input) {
    Committee committee = evaluator.committee;
    CodedMatrix matrix = Objects.requireNonNull(held.get(input)).matrix;
    int[] holders = evaluator.nextHolders();
    call(
        round,
        committee.z(),
        matrix.table().workers(),
        input,
        left.rows(),
        left.basis().primes(),
        holders[0]);
    int[][] own = HeldTerms.of(committee, evaluator.reshare(left).transposed(), holders).cells();
    int[][] terms = new int[own.length][];
    for (int prime = 0; prime < own.length; prime++) {
      if (left.basis().field(prime).prime() != matrix.fields().get(prime).prime()) {
        throw new IllegalArgumentException(left + " are not in the primes of the coded matrix");
      }
      terms[prime] = step(input).run(prime, holders[0], left.rows(), own[prime]);
    }
    return new HeldTerms(left.basis(), holders, terms)
        .share(committee, Bound.NONE, left.rows(), matrix.columns());
  }

  private CodedStep step(int input) {
    return steps.computeIfAbsent(
        input, unused -> new CodedStep(round, Objects.requireNonNull(held.get(input))));
  }

  /** For the committee, once it needs the helpers no more. */
  public static void dismiss(Context round, int z) {
    call(round, z, round.members().length, DISMISSED, 0, 0, 0);
  }

  private static void call(Context round, int z, int workers, int... words) {
    int[] members = round.members();
    ByteBuffer message = ByteBuffer.allocate(CALL_BYTES);
    message.asIntBuffer().put(words);
    for (int at = 2 * z + 1; at < workers && round.self().index() == members[0]; at++) {
      round.send(PartyId.worker(members[at]), message.array(), CALL_BYTES);
    }
  }

  /** A helper's whole part. Whatever it is called to, its share leaves it only under masks. */
  public void help() {
    int caller = round.members()[0];
    while (true) {
      ByteBuffer call = ByteBuffer.allocate(CALL_BYTES);
      round.receive(PartyId.worker(caller), call.array(), CALL_BYTES);
      int input = call.getInt();
      int rows = call.getInt();
      int primes = call.getInt();
      int firstHolder = call.getInt();
      if (input == DISMISSED) {
        return;
      }
      Held wanted = held.get(input);
      if (wanted == null) {
        throw new IncompleteException(
            "it lacks a coded data set of the query; have its operator restore its shares");
      }
      CodedMatrix matrix = wanted.matrix;
      if (rows < 1
          || rows > MAX_ROWS
          || (long) rows * matrix.columns() > MAX_CELLS
          || primes > matrix.points().size()) {
        throw new WrongAnswerException(OptionalInt.of(caller));
      }
      for (int prime = 0; prime < primes; prime++) {
        step(input).run(prime, firstHolder, rows, new int[0]);
      }
    }
  }
}
