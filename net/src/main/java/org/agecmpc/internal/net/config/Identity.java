package org.agecmpc.internal.net.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;

/** A member of a cluster together with its private key. */
public record Identity(Membership cluster, Member self, PrivateKey key) {
  static final String HEADING = "cmpc key, version ";

  /** Where commands look for a party's key. */
  public static Path defaultKeyFile(Path clusterFile, String name) {
    return clusterFile.resolveSibling("keys").resolve(Member.checkName(name) + ".key");
  }

  public static Identity read(Membership cluster, String name, Path keyFile) {
    cluster.named(name);
    if (!Files.exists(keyFile)) {
      throw new BadInputException(
          "there is no key at "
              + keyFile
              + "; put "
              + name
              + "'s key there, or pass --identity FILE");
    }
    return parse(cluster, name, Texts.read(keyFile), keyFile.toString());
  }

  /**
   * Reads the text of a key file: a PKCS #8 key and its certificate, both in PEM.
   *
   * @param file what messages call it
   */
  public static Identity parse(Membership cluster, String name, String text, String file) {
    Member self = cluster.named(name);
    if (text.startsWith(HEADING) && !text.lines().findFirst().orElse("").equals(HEADING + 1)) {
      throw new BadInputException(file + " is from a later version of cmpc; upgrade cmpc");
    }
    byte[] encoded = Pem.decode(Pem.PRIVATE_KEY, text, file);
    X509Certificate certificate = Pem.certificate(text, file);
    if (!certificate.equals(self.certificate())) {
      String whose = cluster.holderOf(certificate).map(one -> one.name() + "'s").orElse("unknown");
      throw new RefusedException(
          "the key in "
              + file
              + " is "
              + whose
              + ", not the one whose certificate "
              + cluster.file()
              + " pins for "
              + name
              + "; use "
              + name
              + "'s key, or put the new certificate in every party's cluster file");
    }
    Optional<String> invalidity = self.invalidity();
    if (invalidity.isPresent()) {
      throw new RefusedException(invalidity.get());
    }
    try {
      KeyFactory keys = KeyFactory.getInstance(certificate.getPublicKey().getAlgorithm());
      return new Identity(cluster, self, keys.generatePrivate(new PKCS8EncodedKeySpec(encoded)));
    } catch (GeneralSecurityException e) {
      throw Pem.damaged(file, e);
    }
  }

  /** Refuses a party that tries what its role does not allow. */
  public static void require(Member party, Role role, String action) {
    if (party.role() != role) {
      throw new RefusedException(
          party.name() + " is a " + party.role() + ", and only a " + role + " may " + action);
    }
  }

  @Override
  public String toString() {
    return "Identity[" + self.name() + "]";
  }
}
