package org.agecmpc.internal.coded.code;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.proof.Audit;
import org.agecmpc.internal.coded.code.scheme.Age;
import org.agecmpc.internal.coded.code.scheme.Bgw;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.agecmpc.internal.coded.code.search.PointSearch;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.message.Setting;
import org.jspecify.annotations.Nullable;

/** A chosen code: its table, its exchange and its proof. It finds its points when asked. */
public final class Code {
  private final Candidate candidate;
  private final Exchange exchange;
  private final boolean fixedGap;
  private final String remark;
  private final @Nullable Pins pins;
  private final List<Points> found = new ArrayList<>();

  Code(Candidate candidate, Exchange exchange, boolean fixedGap, String remark) {
    this(candidate, exchange, fixedGap, remark, null);
  }

  /** The code of a stored plan, whose points have been proved. */
  Code(Candidate candidate, Exchange exchange, Pins pins) {
    this(candidate, exchange, false, "", pins);
  }

  private Code(
      Candidate candidate,
      Exchange exchange,
      boolean fixedGap,
      String remark,
      @Nullable Pins pins) {
    this.candidate = candidate;
    this.exchange = exchange;
    this.fixedGap = fixedGap;
    this.remark = remark;
    this.pins = pins;
    if (pins != null) {
      found.addAll(pins.points());
    }
  }

  /** Returns what else its plan fixes, if that is a stored or a tuned one. */
  public Optional<Pins> pins() {
    return Optional.ofNullable(pins);
  }

  /** Returns the scheme that made the table, as a stored plan names it. */
  public String scheme() {
    return candidate.scheme().name();
  }

  /** Returns what people should call it. With nothing cut into blocks, age is Shamir sharing. */
  public String name() {
    boolean whole = table().s() == 1 && table().t() == 1;
    return whole && candidate.scheme() instanceof Age ? Bgw.NAME : scheme();
  }

  /** Returns the same for a program, which gets back the scheme that it asked for, if it did. */
  public String nameFor(Options asked) {
    return asked.scheme().equals(Schemes.AUTO) && asked.gap().isEmpty() ? name() : scheme();
  }

  /** Returns the same table with another exchange. */
  public Code with(Exchange other) {
    return other == exchange ? this : new Code(candidate, other, fixedGap, remark, pins);
  }

  /** Returns this code with primes from {@link #points} or {@link #narrowestPoints}, and seeds. */
  public Code pinned(Pins chosen) {
    return new Code(candidate, exchange, fixedGap, remark, chosen);
  }

  /** Returns λ, for the age scheme. */
  public OptionalInt gap() {
    return candidate.gap();
  }

  public DegreeTable table() {
    return candidate.table();
  }

  public Exchange exchange() {
    return exchange;
  }

  public int spares() {
    return candidate.spares();
  }

  /** Returns N plus the spares. */
  public int workers() {
    return candidate.workers();
  }

  /** Returns N by the literature's formula for this scheme, if there is one. */
  public OptionalInt published() {
    Shape shape = new Shape(table().s(), table().t(), table().z());
    if (shape.z() == 0) {
      return OptionalInt.empty();
    }
    return fixedGap
        ? OptionalInt.of(Age.gamma(shape, gap().getAsInt()))
        : candidate.scheme().published(shape);
  }

  public Privacy privacy() {
    return candidate.privacy();
  }

  /** Returns what the proof cost in workers, or what one would cost; or an empty string. */
  public String remark() {
    return remark;
  }

  /**
   * Returns proved and decodable points in the fewest fields, largest first, whose primes multiply
   * to more than the range. With a fixed modulus, returns that field alone. A stored plan's code
   * has no fields but its own.
   *
   * @throws BadInputException if there are too few primes
   */
  public synchronized List<Points> points(BigInteger range) {
    Points fixed = candidate.points();
    if (fixed != null) {
      return List.of(fixed);
    }
    BigInteger product = BigInteger.ONE;
    int count = 0;
    do {
      if (count == found.size()) {
        int below = count == 0 ? Field.LIMIT : found.get(count - 1).field().prime();
        found.add(next(below, range));
      }
      product = product.multiply(BigInteger.valueOf(found.get(count++).field().prime()));
    } while (product.compareTo(range) <= 0);
    return List.copyOf(found.subList(0, count));
  }

  /** As {@link #narrowestPoints}, but a cyclic code keeps the largest primes, as in version 2. */
  public List<Points> narrowPoints(BigInteger range) {
    return table().cycle() > 0 ? points(range) : narrowestPoints(range);
  }

  /**
   * As {@link #points}, in as many fields, but with the fewest bits in all that hold the range. A
   * code whose points take a search keeps the largest primes.
   */
  public List<Points> narrowestPoints(BigInteger range) {
    List<Points> wide = points(range);
    boolean searched = privacy() == Privacy.EXHAUSTIVE || privacy() == Privacy.UNPROVEN;
    if (candidate.points() != null || searched) {
      return wide;
    }
    List<Points> narrow = new ArrayList<>();
    for (Field field : PointSearch.narrowFields(range, wide.size(), table().cycle())) {
      Points points = PointSearch.find(field, table(), workers(), privacy());
      if (points == null) {
        return wide;
      }
      narrow.add(points);
    }
    return narrow.isEmpty() ? wide : List.copyOf(narrow);
  }

  /**
   * Returns this code at somebody else's points in one field. Points beyond N are spares.
   *
   * @throws RefusedException unless an {@link Audit} proves them private and decodable
   */
  public Code withPoints(Field field, int[] points) {
    Audit audit = Audit.of(table(), field, points);
    if (!audit.passed()) {
      throw new RefusedException(
          (audit.isPrivate() ? audit.decodingFinding() : audit.privacyFinding())
              + "; let the planner choose the points");
    }
    Candidate placed = candidate.at(Points.reducing(field, points), audit.privacy());
    return new Code(placed, exchange, fixedGap, "");
  }

  private Points next(int below, BigInteger range) {
    if (pins != null) {
      throw new RefusedException(
          "its primes are too few for the " + range.bitLength() + " bits that the job may need");
    }
    Field field = PointSearch.fieldBelow(below, table().cycle());
    while (field != null) {
      Points points = PointSearch.find(field, table(), workers(), privacy());
      if (points != null) {
        return points;
      }
      field = PointSearch.fieldBelow(field.prime(), table().cycle());
    }
    throw new BadInputException(
        "the result may need "
            + range.bitLength()
            + " bits, more than the "
            + found.size()
            + " primes that suit this "
            + scheme()
            + " code can hold; use fewer decimals, or "
            + Setting.SCHEME.to("entangled"));
  }
}
