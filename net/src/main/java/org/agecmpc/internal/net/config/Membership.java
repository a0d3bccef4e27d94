package org.agecmpc.internal.net.config;

import java.nio.file.Path;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;

/** A cluster file: every party with its role and its pinned certificate. */
public final class Membership {
  /** The most workers of a cluster, and the most sources and masters. */
  public static final int MAX_WORKERS = 1000;

  /** The latest version of the format, which allows several masters. */
  private static final int VERSION = 2;

  private final String file;
  private final Duration patience;
  private final List<Member> members = new ArrayList<>();
  private final Map<String, Member> byName = new HashMap<>();
  private final Map<PublicKey, Member> byKey = new HashMap<>();
  private final Map<String, String> certificateFiles = new HashMap<>();
  private final List<Member> workers;
  private final List<Member> masters;
  private final String digest;
  private final String workersDigest;

  public static Membership read(Path file) {
    return read(file, Texts::read);
  }

  /** Reads a cluster file, and the certificate files that it names, through a function. */
  static Membership read(Path file, Function<Path, String> reader) {
    return new Membership(
        file.toString(), reader.apply(file), name -> reader.apply(file.resolveSibling(name)));
  }

  /** Parses a file whose certificates are all inline, as {@link #text} gives. */
  public static Membership parse(String text) {
    return new Membership("the cluster file", text, name -> name);
  }

  private Membership(String file, String text, UnaryOperator<String> beside) {
    this.file = file;
    Toml root = Toml.parse(file, text, VERSION);
    root.allow("version, patience, workers, sources, master");
    patience = Duration.ofSeconds(root.integer("patience", 1, 3600, 5));

    for (Role role : Role.values()) {
      Map<String, Toml> sections = root.sections(heading(role));
      if (sections.isEmpty() || sections.size() > MAX_WORKERS) {
        throw root.fault(
            heading(role),
            "needs from 1 to " + MAX_WORKERS + " sections [" + heading(role) + ".NAME]");
      }
      if (role == Role.MASTER && sections.size() > 1 && root.version() < 2) {
        throw root.fault(
            "master", "has several sections, which needs version = 2 at the file's top");
      }
      // A worker's place picks its point, and the first master has the jobs that name none.
      Map<String, Toml> ordered = role == Role.SOURCE ? new TreeMap<>(sections) : sections;
      int index = 0;
      for (Map.Entry<String, Toml> section : ordered.entrySet()) {
        add(member(section.getKey(), role, index++, section.getValue(), beside));
      }
    }
    workers = members.stream().filter(member -> member.role() == Role.WORKER).toList();
    masters = members.stream().filter(member -> member.role() == Role.MASTER).toList();
    digest = digestOf("cmpc cluster 1", members);
    workersDigest = digestOf("cmpc workers 1", workers);
  }

  private static String digestOf(String heading, List<Member> parties) {
    List<String> meaning = new ArrayList<>(List.of(heading));
    for (Member member : parties) {
      meaning.addAll(
          List.of(member.role().toString(), member.name(), Pem.encode(member.certificate())));
      // Privacy rests on it, so all must agree. No role has this name, so lists cannot collide.
      // A source's only guides the planner.
      if (member.role() == Role.WORKER && member.operator() != null) {
        meaning.addAll(List.of("operator", Independence.fold(member.operator())));
      }
    }
    return Texts.digest(meaning);
  }

  private Member member(
      String name, Role role, int index, Toml section, UnaryOperator<String> beside) {
    section.allow(
        switch (role) {
          case WORKER -> "address, certificate, operator";
          case SOURCE -> "certificate, operator";
          case MASTER -> "certificate";
        });
    String pem = section.string("certificate");
    if (!pem.contains("-----") && pem.indexOf('\0') < 0) {
      certificateFiles.put(name, pem);
      pem = beside.apply(pem);
    }
    X509Certificate certificate = Pem.certificate(pem, file + ": " + name + "'s certificate");
    Address address =
        role == Role.WORKER
            ? Address.parse(section.string("address"), file + ": " + name + "'s address")
            : null;
    String operator = section.has("operator") ? section.string("operator") : null;
    if (operator != null && Independence.fold(operator).isEmpty()) {
      throw section.fault("operator", "must name whoever runs the " + role + "; or leave it out");
    }
    return new Member(Member.checkName(name), role, index, certificate, address, operator);
  }

  /** One key under two workers' names would get two points of each polynomial. */
  private void add(Member member) {
    if (byName.putIfAbsent(member.name(), member) != null) {
      throw new BadInputException(file + " lists " + member.name() + " twice; rename one");
    }
    Member other = byKey.putIfAbsent(member.certificate().getPublicKey(), member);
    if (other != null) {
      throw new RefusedException(
          file
              + " gives "
              + other.name()
              + " and "
              + member.name()
              + " the same key; every party needs its own, from cmpc keygen");
    }
    members.add(member);
  }

  private static String heading(Role role) {
    return role == Role.MASTER ? "master" : role + "s";
  }

  /** A party's section of a cluster file. */
  public static String section(Member member) {
    Address address = member.address();
    String operator = member.operator();
    return "\n["
        + heading(member.role())
        + "."
        + member.name()
        + "]\n"
        + (address == null ? "" : "address = \"" + address + "\"\n")
        + (operator == null ? "" : "operator = " + Texts.quote(operator) + "\n")
        + "certificate = \"\"\"\n"
        + Pem.encode(member.certificate())
        + "\"\"\"\n";
  }

  /** States the earliest version that can hold so many masters, which the most releases read. */
  static String firstLine(int masters) {
    return "version = " + (masters > 1 ? 2 : 1) + "\n";
  }

  /** The same cluster as a text that needs no other file. */
  public String text() {
    return firstLine(masters.size())
        + "patience = "
        + patience.toSeconds()
        + "\n"
        + members.stream().map(Membership::section).collect(Collectors.joining());
  }

  /**
   * Identifies the names, roles, order, certificates and workers' operators. Addresses may differ
   * between copies.
   */
  public String digest() {
    return digest;
  }

  /** Like {@link #digest}, of the workers alone. */
  public String workersDigest() {
    return workersDigest;
  }

  /** How long a party may be silent before it counts as gone. */
  public Duration patience() {
    return patience;
  }

  /** The first master, whose are the jobs that name none. */
  public Member master() {
    return masters.get(0);
  }

  /** In the file's order. */
  public List<Member> masters() {
    return masters;
  }

  /** The workers, the sources and the masters. */
  public List<Member> members() {
    return Collections.unmodifiableList(members);
  }

  public List<Member> workers() {
    return workers;
  }

  /**
   * The largest z whose smallest plan, of 2z + 1 workers, fits beside these spares. Below 1, the
   * cluster is too small for any privacy. Operators only ever ask for a larger z.
   */
  public int largestZ(int spares) {
    return Math.floorDiv(workers.size() - spares - 1, 2);
  }

  public Member named(String name) {
    Member member = byName.get(name);
    if (member != null) {
      return member;
    }
    throw new RefusedException(
        file
            + " has no party named "
            + Texts.quote(name)
            + "; it lists "
            + Names.some(members.stream().map(Member::name).toList(), 40));
  }

  /** By the name of each party whose certificate is not inline, its file as this one names it. */
  Map<String, String> certificateFiles() {
    return Map.copyOf(certificateFiles);
  }

  public boolean hasSource(String name) {
    Member member = byName.get(name);
    return member != null && member.role() == Role.SOURCE;
  }

  public Optional<Member> holderOf(Certificate certificate) {
    return Optional.ofNullable(byKey.get(certificate.getPublicKey()))
        .filter(member -> member.certificate().equals(certificate));
  }

  /** Whether a party of an earlier cluster file has the same name, role and key in this one. */
  public boolean stillHas(Member party) {
    return holderOf(party.certificate())
        .filter(now -> now.name().equals(party.name()) && now.role() == party.role())
        .isPresent();
  }

  /** What messages call the file. */
  public String file() {
    return file;
  }
}
