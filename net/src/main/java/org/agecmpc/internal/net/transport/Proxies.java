package org.agecmpc.internal.net.transport;

import com.google.common.net.InetAddresses;
import java.math.BigInteger;
import java.net.Authenticator;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Address;
import org.jspecify.annotations.Nullable;

/**
 * Which HTTP proxy leads to a worker: the JVM's, or else the one in {@code https_proxy}. It relays
 * TLS between pinned certificates, so it need not be trusted.
 */
final class Proxies {
  /** The entry of no_proxy that sends even loopback addresses to the proxy, as in Chromium. */
  private static final String ALSO_LOOPBACK = "<-loopback>";

  /** A proxy that takes CONNECT. */
  record Tunnel(Address address, @Nullable PasswordAuthentication login) {}

  private Proxies() {}

  static Optional<Tunnel> choose(Address worker, Map<String, String> environment)
      throws MalformedURLException {
    Optional<Tunnel> jvm = ofJvm(worker);
    // A JVM that has a proxy has its own exceptions too.
    if (jvm.isPresent() || !System.getProperty("https.proxyHost", "").isEmpty()) {
      return jvm;
    }
    String proxy = variable(environment, "https_proxy");
    return proxy.isEmpty() || isExempt(worker, variable(environment, "no_proxy"))
        ? Optional.empty()
        : Optional.of(parse(proxy));
  }

  private static Optional<Tunnel> ofJvm(Address worker) {
    ProxySelector selector = ProxySelector.getDefault();
    if (selector == null) {
      return Optional.empty();
    }
    Proxy proxy;
    try {
      proxy = selector.select(new URI("https", worker.toString(), null, null, null)).get(0);
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
    if (proxy.type() != Proxy.Type.HTTP || !(proxy.address() instanceof InetSocketAddress at)) {
      return Optional.empty();
    }
    String host = at.getHostString();
    String user = System.getProperty("https.proxyUser");
    PasswordAuthentication login =
        user != null
            ? new PasswordAuthentication(
                user, System.getProperty("https.proxyPassword", "").toCharArray())
            : Authenticator.requestPasswordAuthentication(
                host,
                null,
                at.getPort(),
                "https",
                "",
                "basic",
                null,
                Authenticator.RequestorType.PROXY);
    return Optional.of(new Tunnel(new Address(host, at.getPort()), login));
  }

  private static String variable(Map<String, String> environment, String name) {
    return environment
        .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
        .strip();
  }

  /** Reads [http://][USER:PASSWORD@]HOST[:PORT][/]. No message repeats the password. */
  private static Tunnel parse(String url) throws MalformedURLException {
    String rest = url.replaceFirst("(?i)^http://", "").replaceFirst("/+$", "");
    int at = rest.lastIndexOf('@');
    String place = rest.substring(at + 1);
    try {
      if (rest.matches("\\w+://.*")) {
        throw new IllegalArgumentException("another scheme");
      }
      Address address = Address.parse(place.matches(".*:\\d*") ? place : place + ":80", "a proxy");
      if (at < 0) {
        return new Tunnel(address, null);
      }
      String[] login = rest.substring(0, at).split(":", 2);
      String password = login.length == 2 ? unescape(login[1]) : "";
      return new Tunnel(
          address, new PasswordAuthentication(unescape(login[0]), password.toCharArray()));
    } catch (IllegalArgumentException | BadInputException e) {
      throw new MalformedURLException(
          "https_proxy must be http://[USER:PASSWORD@]HOST:PORT; correct it, or add this worker's"
              + " host to no_proxy");
    }
  }

  private static String unescape(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
  }

  private static boolean isExempt(Address worker, String list) {
    String host = bare(worker.host());
    InetAddress literal = literal(host);
    if (worker.isLoopback() && !list.contains(ALSO_LOOPBACK)) {
      return true;
    }
    for (String entry : list.split("[,\\s]+", -1)) {
      String port = ":" + worker.port();
      boolean ported = entry.endsWith(port) && literal(entry) == null;
      String name = bare(ported ? entry.substring(0, entry.length() - port.length()) : entry);
      if (entry.equals("*")
          || (literal != null
              ? isWithin(literal, name)
              : !name.isEmpty() && ("." + host).endsWith("." + name))) {
        return true;
      }
    }
    return false;
  }

  /** A host without brackets, a leading wildcard or a final dot. */
  private static String bare(String host) {
    return host.toLowerCase(Locale.ROOT).replaceAll("^\\*?\\.|\\.$|[\\[\\]]", "");
  }

  private static @Nullable InetAddress literal(String host) {
    return InetAddresses.isInetAddress(host)
        ? InetAddresses.forString(host.split("%", -1)[0])
        : null;
  }

  /** Whether an address is ADDRESS, or lies in ADDRESS/BITS. */
  private static boolean isWithin(InetAddress address, String range) {
    String[] parts = range.split("/", 2);
    InetAddress base = literal(parts[0]);
    int width = address.getAddress().length * Byte.SIZE;
    if (base == null
        || base.getAddress().length * Byte.SIZE != width
        || (parts.length == 2 && !parts[1].matches("\\d{1,3}"))) {
      return false;
    }
    int free = parts.length == 2 ? width - Integer.parseInt(parts[1]) : 0;
    BigInteger difference =
        new BigInteger(1, address.getAddress()).xor(new BigInteger(1, base.getAddress()));
    return difference.bitLength() <= free;
  }
}
