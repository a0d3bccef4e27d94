package org.agecmpc.internal.coded.protocol;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Pins;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.expression.Atom;
import org.agecmpc.internal.coded.expression.Checksums;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.expression.Linear;
import org.agecmpc.internal.coded.expression.Term;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * Everything public about a job: a circuit laid out on a code, with proved points for enough
 * primes. It is a function of its arguments, and follows the code's {@link Pins} if it has any.
 */
public final class Plan {
  /** The most cells of a result or of a worker's block: the limit of an array. */
  public static final int MAX_CELLS = 1 << 30;

  /** Workers in one process are never further apart than this many primes. */
  private static final int KEPT_PRIMES = 3;

  /** From this many cells in one source's piece on, uploads are worth packing tightly. */
  private static final long TIGHT_CELLS = 1 << 18;

  /** How the shares travel. */
  private enum Uploading {
    /** As in version 1. */
    PLAIN,
    /** With seeds, and with nothing shared twice and nothing public. */
    LEAN,
    /** Lean, and if they are large, {@link #isTight tight}. */
    TIGHT_IF_LARGE
  }

  private final @Nullable Circuit circuit;
  private final List<Declaration> inputs;
  private final Layout layout;
  private final Code code;
  private final boolean modular;
  private final boolean lean;
  private final boolean tight;
  private final List<Points> points;
  private final BigInteger needed;
  private final SeedChoice seeds = new SeedChoice(this);
  private final Deque<Prime> primes = new ArrayDeque<>();

  /**
   * Plans only the upload of tables, as Shamir shares or coded as right factors, for a protocol of
   * its own.
   *
   * @param range what the product of the primes must exceed
   */
  public Plan(List<Declaration> tables, Code code, BigInteger range) {
    this.circuit = null;
    this.inputs = List.copyOf(tables);
    this.code = code;
    this.modular = false;
    this.lean = true;
    this.tight = false;
    this.layout = Layout.ofTables(tables, code);
    this.needed = range;
    this.points = uploadPoints(code, range);
    code.pins().ifPresent(seeds::follow);
  }

  /**
   * Proves a chosen code for the circuit, or throws.
   *
   * @param modular whether the code has a fixed modulus, in whose field the result stays
   * @param lean whether to use seeds, and to share nothing twice and nothing public; version 1 does
   *     not
   */
  public static Plan of(Circuit circuit, Code code, boolean modular, boolean lean) {
    return checked(circuit, code, modular, lean ? Uploading.TIGHT_IF_LARGE : Uploading.PLAIN);
  }

  /** Plans a circuit on shares that the workers hold already, and so in the largest primes. */
  public static Plan ofHeldShares(Circuit circuit, Code code) {
    return checked(circuit, code, false, Uploading.LEAN);
  }

  private static Plan checked(Circuit circuit, Code code, boolean modular, Uploading uploading) {
    if (modular && !circuit.result().extent().isIntegral()) {
      throw new BadInputException(
          Setting.MODULUS
              + " computes with integers, but there are decimals; scale them away, round them"
              + " with "
              + Setting.DECIMALS.to(0)
              + ", or leave out "
              + Setting.MODULUS);
    }
    if (modular && circuit.keyCheck().isPresent()) {
      throw new BadInputException(
          Setting.KEY + " needs the plan's own primes; leave out " + Setting.MODULUS);
    }
    if (!modular) {
      circuit.result().extent().requireWithinLimit();
    }
    Linear result = circuit.result().form();
    requireArray((long) result.rows() * result.columns(), "the result");
    Plan plan = new Plan(circuit, code, modular, uploading);
    for (Step step : plan.steps()) {
      requireArray(step.result().shareCells(), "a worker's block of a product");
    }
    for (Sharing output : plan.outputs()) {
      requireArray(
          (long) output.coding().rows * output.coding().columns, "the result with its checksums");
      if (plan.answersNeeded(output) > code.table().workers()) {
        throw new RefusedException("this code has too few workers for " + Setting.VERIFY);
      }
    }
    return plan;
  }

  /** A plan to count the costs of, which may be too large to run. */
  static Plan unchecked(Circuit circuit, Code code) {
    return new Plan(circuit, code, false, Uploading.TIGHT_IF_LARGE);
  }

  private Plan(Circuit circuit, Code code, boolean modular, Uploading uploading) {
    this.inputs = circuit.inputs();
    this.code = code;
    this.modular = modular;
    this.lean = uploading != Uploading.PLAIN;
    this.needed = range(circuit);
    Layout draft = Layout.of(circuit, code, lean);
    boolean large = false;
    for (Sharing sharing : draft.sharings) {
      large |= !sharing.sources().isEmpty() && sharing.coding().shareCells() >= TIGHT_CELLS;
    }
    Pins pins = uploading == Uploading.TIGHT_IF_LARGE ? code.pins().orElse(null) : null;
    if (pins == null) {
      this.tight = uploading == Uploading.TIGHT_IF_LARGE && large;
      this.points = tight ? code.narrowPoints(range(circuit)) : code.points(range(circuit));
    } else {
      this.tight = pins.tight();
      this.points = uploadPoints(code, range(circuit));
    }
    this.circuit =
        circuit.checksums().map(size -> circuit.with(size.in(smallestPrime()))).orElse(circuit);
    this.layout = circuit.checksums().isEmpty() ? draft : Layout.of(this.circuit, code, lean);
    if (pins != null) {
      seeds.follow(pins);
    }
  }

  private int smallestPrime() {
    return points.stream().mapToInt(one -> one.field().prime()).min().orElseThrow();
  }

  /** Shares are stored in all primes of a stored plan, even if fewer would hold the range. */
  private static List<Points> uploadPoints(Code code, BigInteger range) {
    List<Points> enough = code.points(range);
    return code.pins().map(Pins::points).orElse(enough);
  }

  /** How many of a stored plan's last primes the job could do without. */
  public int surplusPrimes() {
    return points.size() - code.points(needed).size();
  }

  /** Results lie in −bound..bound, so the primes' product must exceed this. */
  public static BigInteger range(Circuit circuit) {
    return circuit.result().extent().bound().shiftLeft(1).max(BigInteger.ONE);
  }

  private static void requireArray(long cells, String what) {
    if (cells > MAX_CELLS) {
      throw new BadInputException(
          what
              + " would have "
              + cells
              + " cells, but the limit is "
              + MAX_CELLS
              + "; compute it for some columns at a time");
    }
  }

  /** What the product of the primes must exceed, unless this is a plan for whole tables. */
  public Optional<BigInteger> range() {
    return Optional.ofNullable(circuit).map(Plan::range);
  }

  /** The circuit, which a plan for whole tables lacks. */
  Circuit circuit() {
    return Objects.requireNonNull(circuit);
  }

  /** The tables that the sources share. */
  public List<Declaration> inputs() {
    return inputs;
  }

  /** Their size, if the owners append checksums. */
  public Optional<Checksums> checksums() {
    return circuit == null ? Optional.empty() : circuit.checksums();
  }

  public boolean isLean() {
    return lean;
  }

  /**
   * Whether its primes are no larger than the result needs, and uploads spend no bit beyond them.
   */
  public boolean isTight() {
    return tight;
  }

  /** How the sources pack their pieces of a sharing. */
  public ShareFormat format(Sharing sharing) {
    return new ShareFormat(sharing.coding().shareColumns(), tight);
  }

  public SeedChoice seeds() {
    return seeds;
  }

  /** One of the primes, with what has been computed for it lately. */
  public synchronized Prime prime(int index) {
    for (Prime prime : primes) {
      if (prime.index() == index) {
        return prime;
      }
    }
    // A protocol on whole tables takes turns with all primes, and has little to keep for each.
    if (circuit != null && primes.size() == KEPT_PRIMES) {
      primes.removeFirst();
    }
    primes.addLast(new Prime(this, index));
    return primes.getLast();
  }

  /** The sharings that an input's source contributes to. */
  public List<Sharing> sharingsOf(int input) {
    return sharings().stream().filter(one -> one.sources().contains(input)).toList();
  }

  /**
   * The share rows in one message. Fewer with many workers, since each needs its own buffer. Both
   * ends count on it, so it is fixed for good.
   */
  public int chunkRows(Sharing sharing) {
    return sharing.coding().rowsFor(Math.min(1 << 17, (1 << 19) / code.workers()));
  }

  /** Who of a round's members gets a sharing: all, but of an output only those who must answer. */
  public int[] receivers(Sharing sharing, int[] members) {
    boolean all = !sharing.isOutput() || sharing.additive || sharing.hasSurplus || !hasExchange();
    return Arrays.copyOf(
        members, all ? members.length : Math.min(members.length, answersNeeded() + code.spares()));
  }

  /** Whether workers send to each other, so that a round has fixed members. */
  public boolean hasExchange() {
    return circuit == null || sharings().stream().anyMatch(Sharing::isReshared);
  }

  public Code code() {
    return code;
  }

  public boolean isModular() {
    return modular;
  }

  Layout layout() {
    return layout;
  }

  /** The proved points, one set per prime. */
  public List<Points> points() {
    return points;
  }

  /** The products, each after those that it needs. */
  public List<Step> steps() {
    return layout.steps;
  }

  /** What the master gets: the result's tiles, any seeds of checksums, and any check of keys. */
  public List<Sharing> outputs() {
    return layout.outputs;
  }

  /** The operands of all steps, and then the outputs. */
  public List<Sharing> sharings() {
    return layout.sharings;
  }

  /** How many answers it takes to decode: N when aligned, and t²+z after a reshare. */
  public int answersNeeded() {
    return layout.answersNeeded();
  }

  /**
   * How many workers a round without an exchange takes: enough for every output, and the spares.
   */
  public int answering() {
    int needed = answersNeeded();
    for (Sharing output : outputs()) {
      needed = Math.max(needed, answersNeeded(output));
    }
    return Math.min(code.workers(), needed + code.spares());
  }

  /** The same for one output: t²+2z if surplus answers check it. */
  public int answersNeeded(Sharing output) {
    return output.hasSurplus ? output.coding().terms() + code.table().z() : answersNeeded();
  }

  /** The number of times in a row that workers send to each other. */
  public int exchanges() {
    int[] before = new int[sharings().size()];
    int most = 0;
    for (Sharing sharing : sharings()) {
      int deepest = 0;
      for (List<Term> terms : List.of(sharing.direct, sharing.recoded)) {
        for (Term term : terms) {
          Step step = steps().get(((Atom.Held) term.atom()).product());
          deepest =
              Math.max(deepest, Math.max(before[step.left().id()], before[step.right().id()]));
        }
      }
      before[sharing.id()] = deepest + (sharing.isReshared() ? 1 : 0);
      most = Math.max(most, before[sharing.id()]);
    }
    return most;
  }
}
