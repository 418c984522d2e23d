package io.github.sparkmixpanel.support.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The digest that every JDK has. */
public final class Sha256 {
  private Sha256() {}

  /** Returns the first bytes of the digest of the text's UTF-8, in lower-case hex. */
  public static String hex(String text, int bytes) {
    return HexFormat.of().formatHex(newDigest().digest(text.getBytes(UTF_8)), 0, bytes);
  }

  public static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
