package org.agecmpc.internal.mpc;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.protocol.HeldShares;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.ProductCache;
import org.agecmpc.internal.coded.protocol.Uploads;
import org.agecmpc.internal.coded.protocol.WorkerRound;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.Unconnected;
import org.agecmpc.internal.table.plain.Secret;

/**
 * One worker's session in a round. Every product of shares and every opening goes through it, so a
 * check against cheating has one place to go. All members must make the same calls in the same
 * order. Values may be in any first primes of the basis. For one thread.
 */
public final class Evaluator {
  final Committee committee;
  private final Context context;
  private final Basis basis;
  private final Transcript transcript;
  final BitSharing bits;
  private int turn;

  /** Agrees on this round's seeds with the other members. */
  public Evaluator(Context context, Basis basis, Transcript transcript) {
    this.context = context;
    this.basis = basis;
    this.transcript = transcript;
    this.committee = new Committee(context);
    if (committee.z() != basis.z()) {
      throw new IllegalArgumentException("a round on whole shares has exactly 2z + 1 workers");
    }
    this.bits = BitSharing.of(committee);
  }

  /** For an owner that computes on its own table in the clear, in one prime. */
  public static Evaluator alone(Field field) {
    Basis basis = new Basis(0, List.of(new Points(field, new int[] {1})));
    return new Evaluator(new Unconnected(0, 1), basis, new Transcript(Leakage.NONE));
  }

  /** The residues in the first prime, for a party that computes {@linkplain #alone alone}. */
  public int[] inTheClear(Residues value) {
    if (committee.z() != 0) {
      throw new IllegalStateException("shares must be opened before they are read");
    }
    return value.cells[0].clone();
  }

  public Basis basis() {
    return basis;
  }

  /** The bytes that this worker has sent to the others. */
  public long sent() {
    return committee.sent();
  }

  /** Names what this worker does from now on. It must be public. */
  public void begin(String stage) {
    context.begin(stage);
  }

  /** Tells how much of the stage is done. Long loops call it, so that they can end. */
  public void progress(double fraction) {
    context.progress(fraction);
  }

  /** The least heap that any member can spare, from this one's, so that all cut a step alike. */
  public long leastRoom(long own) {
    return exchange(ByteBuffer.allocate(Long.BYTES).putLong(own).array()).stream()
        .mapToLong(bytes -> ByteBuffer.wrap(bytes).getLong())
        .min()
        .orElseThrow();
  }

  /** Gives every member some bytes that depend on no data, and returns those of all, by seat. */
  public List<byte[]> exchange(byte[] own) {
    byte[][] all = new byte[committee.size()][own.length];
    all[committee.self()] = own;
    for (int steps = 1; steps < committee.size(); steps++) {
      committee.send(committee.ahead(steps), own, own.length);
    }
    for (int steps = 1; steps < committee.size(); steps++) {
      committee.receive(committee.ahead(steps), all[committee.ahead(steps)], own.length);
    }
    return List.of(all);
  }

  /** Some rows of a table, in some first primes. The caller knows their bound. */
  public Residues read(StoredShares table, Basis in, int firstRow, int rows) {
    Residues read = new Residues(in, Degree.SINGLE, Bound.NONE, rows, table.columns());
    for (int prime = 0; read.size() > 0 && prime < in.primes(); prime++) {
      table.residues(in.field(prime), firstRow, rows, read.cells[prime]);
    }
    return read;
  }

  /** The entry-wise product, not yet reshared. b may be one column, which scales the rows of a. */
  public Residues times(Residues a, Residues b) {
    return Products.entries(a, b);
  }

  /** The entry-wise product at degree z. */
  public Residues multiply(Residues a, Residues b) {
    return reshare(times(a, b));
  }

  /** The matrix product aᵀb, not yet reshared. */
  public Residues transposeTimes(Residues a, Residues b) {
    return addProduct(
        new Residues(a.basis(), Degree.PUBLIC, Bound.ZERO, a.columns(), b.columns()), a, b);
  }

  /** The product of a matrix and a column, not yet reshared. */
  public Residues timesColumn(Residues matrix, Residues column) {
    return Products.withColumn(matrix, column);
  }

  /** A symmetric matrix, as {@link Triangle#packed} has it, times a column, not yet reshared. */
  public Residues symmetricTimes(Residues packed, Residues column) {
    return Products.symmetric(packed, column);
  }

  Residues addProduct(Residues sum, Residues a, Residues b) {
    return Products.addTransposed(sum, a, b);
  }

  /** The same values at degree z. Shares that are no product come back as they are. */
  public Residues reshare(Residues value) {
    return HeldTerms.reshare(committee, value);
  }

  /** Shares of fresh values, uniform and independent in every prime, that no z workers know. */
  Residues random(Basis in, int rows, int columns) {
    Primes primes = new Primes(committee, in);
    Draws own = context.entropy().ownDraws();
    int[][] cells =
        Dealing.sum(
            committee,
            primes,
            nextHolders(),
            rows * columns,
            (first, count, into) -> primes.draw(own, into, count));
    return new Residues(in, Degree.SINGLE, Bound.NONE, rows, columns, cells);
  }

  /** z + 1 neighbours, who take turns so that all workers have the same load. */
  int[] nextHolders() {
    turn = (turn + 1) % committee.size();
    return IntStream.rangeClosed(0, committee.z())
        .map(k -> (turn + k) % committee.size())
        .toArray();
  }

  /** Shares of so many planes of each holder, which has them one after another. */
  List<List<BitGate>> shareEach(int[] holders, int planes, int words, int[] own) {
    return bits.shareEach(holders, planes * words, own).stream()
        .map(
            shares ->
                IntStream.range(0, planes)
                    .mapToObj(k -> BitGate.leaf(BitSharing.plane(shares, k, words)))
                    .toList())
        .toList();
  }

  /** Runs the circuit behind some bits, so that several later uses do not each pay for it. */
  public Bits evaluate(Bits value) {
    return new Bits(
        value.rows(), run(value).stream().map(BitGate::leaf).toList(), value.isSigned());
  }

  List<int[][]> run(Bits value) {
    return GateRun.of(bits, value.gates, value.rows());
  }

  HeldTerms toTerms(Bits value, Basis into, int[] holders) {
    return bits.toTerms(run(value), value.rows(), into, holders);
  }

  /** Tells residues to every worker. */
  Residues open(Residues value, Fact fact) {
    return open(value, fact, value.size());
  }

  /** The same, where the cells tell only so many values. */
  Residues open(Residues value, Fact fact, int values) {
    transcript.toWorkers(fact, values);
    Primes primes = new Primes(committee, value.basis());
    TermSource own =
        (first, count, into) -> primes.terms(committee.seats(), value.cells, first, into, count);
    int[][] cells = Opening.run(committee, primes, value.size(), own);
    return new Residues(
        value.basis(), Degree.PUBLIC, value.bound, value.rows(), value.columns(), cells);
  }

  /** Tells one bit of each row to every worker, as 0 or 1. */
  int[] open(Bits value, Fact fact) {
    if (value.width() != 1) {
      throw new IllegalArgumentException("bits are opened one at a time, not as " + value);
    }
    int[] opened = new int[value.rows()];
    BitPlanes.expand(
        open(bits.term(run(value).get(0)), fact, value.rows()), value.rows(), opened, 0);
    return opened;
  }

  /** Tells the XOR of all workers' words to every worker. They hold so many values. */
  int[] open(int[] terms, Fact fact, int values) {
    transcript.toWorkers(fact, values);
    return Opening.run(committee, Words.BITS, terms.length, TermSource.of(terms))[0];
  }

  /** Tells integers to the master alone, which calls {@link MasterSide#revealed}. */
  public void reveal(Residues value, Fact fact) {
    reveal(value, new int[value.size()], fact);
  }

  /** The same, with each cell as the decimal that it is in units of its last digit. */
  public void reveal(Residues value, int[] decimals, Fact fact) {
    value.bound.requireFit(value.basis());
    int[] exponents = Arrays.stream(decimals).map(digits -> -digits).toArray();
    revealResidues(value.shaped(1, value.size()).timesPowersOfTen(exponents), fact);
  }

  private void toMaster(Fact fact, long values) {
    boolean first = transcript.opened().toMaster().isEmpty();
    transcript.toMaster(fact, values);
    if (first) {
      context.beforeFirstRelease();
    }
  }

  void revealResidues(Residues value, Fact fact) {
    toMaster(fact, value.size());
    if (fact == Fact.DERIVATIVES) {
      context.countRelease();
    }
    MasterLink.reveal(context, committee, value);
  }

  /**
   * Runs the paper's coded product at s = t = 1 on shares of whole tables, for the master alone.
   */
  public void revealProduct(Plan plan, List<StoredShares> tables, long cells) {
    toMaster(Fact.RESULT, cells);
    Uploads held =
        new HeldShares(plan, tables.stream().<Secret>map(table -> table::residues).toList());
    WorkerRound.run(context, plan, new ProductCache(plan, held, context.self().index(), false));
  }

  /** Tells the master a number that all workers know; it calls {@link MasterSide#told}. */
  public void tell(int number, Fact fact) {
    toMaster(fact, 1);
    byte[] bytes = ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
    context.send(PartyId.MASTER, bytes, bytes.length);
  }

  /** Tells the master a fresh seed that hides nothing. */
  void tellNoise(byte[] seed) {
    context.send(PartyId.MASTER, seed, seed.length);
  }

  /**
   * Takes shares of the column that the master gives to {@link MasterSide#input}. From a master
   * that may deviate, they must go through {@link MasterInput}.
   */
  public Residues input(int rows) {
    return input(basis, rows);
  }

  /** The same in other primes. */
  Residues input(Basis in, int rows) {
    return MasterLink.shared(context, in, rows, 1);
  }

  /** Waits for {@link MasterSide#askToGoOn}. */
  public boolean isAskedToGoOn() {
    transcript.toWorkers(Fact.ITERATIONS, 1);
    byte[] word = new byte[1];
    context.receive(PartyId.MASTER, word, 1);
    return word[0] != 0;
  }
}
