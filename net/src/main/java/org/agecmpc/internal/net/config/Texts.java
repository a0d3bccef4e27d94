package org.agecmpc.internal.net.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import org.agecmpc.BadInputException;

/** Small texts: reading, quoting and digesting them. */
public final class Texts {
  /** The most bytes of a job, cluster or key file. */
  public static final int MAX_BYTES = 1 << 20;

  private static final SecureRandom RANDOM = new SecureRandom();

  private Texts() {}

  public static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new BadInputException(
            file + " is past the limit of 1 MiB for a job, cluster or key file; is it one?");
      }
      String text = charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      if (text.indexOf('\0') >= 0) {
        throw new BadInputException(
            file
                + " is not text in one encoding, as when PowerShell's >> adds UTF-16 to a file in"
                + " UTF-8; write all of it as UTF-8");
      }
      return text.indexOf('\uFEFF') == 0 ? text.substring(1) : text;
    } catch (IOException e) {
      throw new BadInputException("cannot read " + file + ": " + reason(e), e);
    }
  }

  /** Windows PowerShell writes UTF-16, with a byte order mark. */
  private static Charset charsetOf(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
    return mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
  }

  /** Why a file operation failed, in words. */
  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file";
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    return failure instanceof CharacterCodingException
        ? "it is not UTF-8 text"
        : String.valueOf(failure.getMessage());
  }

  /** A TOML string. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)) {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        quoted.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return quoted.append('"').toString();
  }

  /** SHA-256 of a list, in hex. Each item is prefixed by its length, so lists cannot collide. */
  public static String digest(List<String> items) {
    MessageDigest sha = sha256();
    for (String item : items) {
      byte[] bytes = item.getBytes(StandardCharsets.UTF_8);
      sha.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
      sha.update(bytes);
    }
    return HexFormat.of().formatHex(sha.digest());
  }

  /** What sha256sum prints for a text file. */
  public static String fileDigest(Path file) {
    return HexFormat.of().formatHex(sha256().digest(read(file).getBytes(StandardCharsets.UTF_8)));
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** 128 random bits, for an attempt, a part or a round. */
  public static String freshId() {
    byte[] bytes = new byte[16];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** Whether a text looks like a {@link #freshId}, and so is safe in a file's name. */
  public static boolean isId(String text) {
    return text.matches("[0-9a-f]{32}");
  }

  /** A size for a message, rounded up. */
  public static String mebibytes(long bytes) {
    return (bytes == 0 ? 0 : ((bytes - 1) >> 20) + 1) + " MiB";
  }
}
