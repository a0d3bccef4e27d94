package org.agecmpc.internal.net.config;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import org.agecmpc.BadInputException;

/** The text form of keys and certificates. */
final class Pem {
  static final String CERTIFICATE = "CERTIFICATE";
  static final String PRIVATE_KEY = "PRIVATE KEY";

  private Pem() {}

  static String encode(String label, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }

  static byte[] decode(String label, String text, String where) {
    String opening = "-----BEGIN " + label + "-----";
    int begin = text.indexOf(opening);
    int end = text.indexOf("-----END " + label + "-----", begin + opening.length());
    if (begin < 0 || end < 0) {
      throw new BadInputException(
          where + " holds no " + label + " block; use what cmpc keygen wrote");
    }
    try {
      return Base64.getMimeDecoder().decode(text.substring(begin + opening.length(), end));
    } catch (IllegalArgumentException e) {
      throw damaged(where, e);
    }
  }

  static X509Certificate certificate(String text, String where) {
    try {
      InputStream der = new ByteArrayInputStream(decode(CERTIFICATE, text, where));
      return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(der);
    } catch (CertificateException e) {
      throw damaged(where, e);
    }
  }

  static String encode(X509Certificate certificate) {
    try {
      return encode(CERTIFICATE, certificate.getEncoded());
    } catch (CertificateException e) {
      throw new IllegalStateException("a parsed certificate has an encoding", e);
    }
  }

  static BadInputException damaged(String where, Exception cause) {
    return new BadInputException(where + " is damaged; copy it again from its owner", cause);
  }
}
