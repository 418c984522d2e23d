package io.github.sparkmixpanel.sandbox;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** The authorization codes that have not been exchanged yet. */
final class OAuthCodes {
  /** PKCE allows no other verifier, even one that fits its challenge. */
  private static final Pattern VERIFIER = Pattern.compile("[A-Za-z0-9._~-]{43,128}");

  private final Map<String, Approval> approvals = new ConcurrentHashMap<>();

  private record Approval(String clientId, String redirectUri, String challenge) {}

  String issue(String clientId, String redirectUri, String challenge) {
    String code = "sandbox-code-" + UUID.randomUUID();
    approvals.put(code, new Approval(clientId, redirectUri, challenge));
    return code;
  }

  /** Whether the code was issued for all of these. A failed attempt spends it too. */
  boolean redeem(String code, String clientId, String redirectUri, String verifier) {
    return new Approval(clientId, redirectUri, challengeOf(verifier)).equals(approvals.remove(code))
        && VERIFIER.matcher(verifier).matches();
  }

  private static String challengeOf(String verifier) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(US_ASCII));
      return Base64.getUrlEncoder().withoutPadding().encodeToString(hash);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
