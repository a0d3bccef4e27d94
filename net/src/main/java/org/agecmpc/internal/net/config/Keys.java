package org.agecmpc.internal.net.config;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import org.agecmpc.BadInputException;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Makes P-256 keys with self-signed certificates. */
public final class Keys {
  /** How long a certificate lasts by default. */
  public static final int DAYS = 3650;

  private Keys() {}

  /** Writes NAME.key for its owner only and NAME.crt for everyone, and never replaces a key. */
  public static X509Certificate generate(Path directory, String name, Instant expiry) {
    Path keyFile = directory.resolve(Member.checkName(name) + ".key");
    if (Files.exists(keyFile)) {
      throw new BadInputException(keyFile + " exists; move it away, or choose another directory");
    }
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair pair = generator.generateKeyPair();
      String certificate = Pem.encode(Pem.CERTIFICATE, certify(pair, name, expiry));
      String key = Pem.encode(Pem.PRIVATE_KEY, pair.getPrivate().getEncoded());
      Files.createDirectories(directory);
      Files.createFile(keyFile, OwnerOnly.attributes(keyFile, "rw-------"));
      Files.writeString(keyFile, Identity.HEADING + "1\n" + key + certificate);
      Files.writeString(directory.resolve(name + ".crt"), certificate);
      return Pem.certificate(certificate, name);
    } catch (IOException e) {
      throw new BadInputException("cannot write " + keyFile + ": " + Texts.reason(e), e);
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IllegalStateException("every JDK has ECDSA on P-256", e);
    }
  }

  private static byte[] certify(KeyPair pair, String name, Instant expiry)
      throws IOException, OperatorCreationException {
    X500Name subject = new X500Name("CN=" + name);
    // Valid since yesterday, for peers whose clocks are behind.
    Date start = Date.from(Instant.now().minus(Duration.ofDays(1)));
    BigInteger serial = new BigInteger(Texts.freshId(), 16);
    return new JcaX509v3CertificateBuilder(
            subject, serial, start, Date.from(expiry), subject, pair.getPublic())
        .build(new JcaContentSignerBuilder("SHA256withECDSA").build(pair.getPrivate()))
        .getEncoded();
  }
}
