package io.github.sparkmixpanel.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.error.AuthenticationException;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** What a request proves its identity with; safe to send to executors. */
public sealed interface Credential extends Serializable
    permits Credential.Password,
        Credential.Bearer,
        Credential.ProjectSecret,
        Credential.ProjectToken,
        RenewableToken {
  Secret secret();

  /** Returns what to send now. On the driver, this renews a token that is due. */
  default Credential current() {
    return this;
  }

  /** Returns the value of the {@code Authorization} header. */
  String authorization();

  /** Names the options to look at when Mixpanel refuses this credential. */
  String whatToCheck();

  /** Removes this credential from text that a server may have echoed it into. */
  default String scrub(String text) {
    String header = authorization();
    return text.replace(header.substring(header.indexOf(' ') + 1), secret().toString())
        .replace(secret().reveal(), secret().toString());
  }

  private static String basic(String user, String password) {
    return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
  }

  /** A service account. */
  record Password(String username, Secret secret) implements Credential {
    @Override
    public String authorization() {
      return basic(username, secret.reveal());
    }

    @Override
    public String whatToCheck() {
      return "the service account's credentials (username and secret)";
    }
  }

  /**
   * An OAuth access token.
   *
   * @param expiresAt known only for the token of a saved login
   */
  record Bearer(Secret secret, @Nullable Instant expiresAt) implements Credential {
    private static final Duration EARLY = Duration.ofSeconds(30);

    public boolean isDue() {
      return expiresAt != null && Instant.now().plus(EARLY).isAfter(expiresAt);
    }

    @Override
    public Credential current() {
      if (expiresAt != null && Instant.now().isAfter(expiresAt)) {
        throw new AuthenticationException(
            ("The OAuth access token expired during the job, at %s, and only the driver can renew it. Run the"
                    + " job again, or use a service account for long jobs.")
                .formatted(expiresAt));
      }
      return this;
    }

    @Override
    public String authorization() {
      return "Bearer " + secret.reveal();
    }

    @Override
    public String whatToCheck() {
      return expiresAt == null
          ? "the credentials (oauth_token, which may have expired)"
          : "the saved login (its token may have expired or been revoked: run mp-spark login)";
    }
  }

  /** A project secret, which names its project by itself. */
  record ProjectSecret(Secret secret) implements Credential {
    @Override
    public String authorization() {
      return basic(secret.reveal(), "");
    }

    @Override
    public String whatToCheck() {
      return "the credentials (api_secret; Mixpanel retires project secrets on 3 March 2027, so"
          + " prefer a service account)";
    }
  }

  /** A project token, which can only write, and which names its project by itself. */
  record ProjectToken(Secret secret) implements Credential {
    @Override
    public String authorization() {
      return basic(secret.reveal(), "");
    }

    @Override
    public String whatToCheck() {
      return "project_token";
    }
  }
}
