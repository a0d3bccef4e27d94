package org.agecmpc.internal.net.config;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A party as the cluster file lists it.
 *
 * @param index its position among the parties of its role; a worker's picks its point
 * @param address where it listens, if it is a worker
 * @param operator who runs it, if it is a worker or a source and the file says
 */
public record Member(
    String name,
    Role role,
    int index,
    X509Certificate certificate,
    @Nullable Address address,
    @Nullable String operator) {
  /** A party without a named operator. */
  public Member(
      String name, Role role, int index, X509Certificate certificate, @Nullable Address address) {
    this(name, role, index, certificate, address, null);
  }

  /** Refuses a name that would not be safe as a file's name or a bare TOML key. */
  public static String checkName(String name) {
    if (!isName(name)) {
      throw new BadInputException(
          Texts.quote(name) + " cannot name a party; use up to 64 letters, digits, - and _");
    }
    return name;
  }

  static boolean isName(String name) {
    return name.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");
  }

  /** Why the certificate is not valid now, and the way out. */
  public Optional<String> invalidity() {
    Instant now = Instant.now();
    Instant end = certificate.getNotAfter().toInstant();
    Instant start = certificate.getNotBefore().toInstant();
    if (now.isAfter(end)) {
      return Optional.of(
          name
              + "'s certificate expired at "
              + end
              + "; make a new key with cmpc keygen, and update every party's cluster file");
    }
    return now.isBefore(start)
        ? Optional.of(name + "'s certificate is not valid until " + start + "; check the clocks")
        : Optional.empty();
  }

  // Written out, since linking a record's own methods would slow every start.
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Member other
        && name.equals(other.name)
        && role == other.role
        && index == other.index
        && certificate.equals(other.certificate)
        && Objects.equals(address, other.address)
        && Objects.equals(operator, other.operator);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return address == null ? name : name + " at " + address;
  }
}
