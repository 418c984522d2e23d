package io.github.sparkmixpanel.auth;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The token of a saved login, which only the driver can renew. It travels to an executor as the
 * access token alone, so a refresh token never leaves the driver.
 */
public final class RenewableToken implements Credential {
  private static final long serialVersionUID = 1;

  private final transient Supplier<Bearer> source;
  private transient volatile Bearer latest;

  /**
   * The source must give a token that is not about to expire. Sources of the same login must be
   * equal.
   */
  public RenewableToken(Supplier<Bearer> source, Bearer saved) {
    this.source = source;
    this.latest = saved;
  }

  @Override
  public Credential current() {
    if (latest.isDue()) {
      latest = source.get();
    }
    return latest;
  }

  @Override
  public Secret secret() {
    return latest.secret();
  }

  @Override
  public String authorization() {
    return latest.authorization();
  }

  @Override
  public String whatToCheck() {
    return latest.whatToCheck();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RenewableToken token && source.equals(token.source);
  }

  @Override
  public int hashCode() {
    return source.hashCode();
  }

  @Override
  public String toString() {
    return "a saved login";
  }

  private Object writeReplace() {
    return latest;
  }
}
