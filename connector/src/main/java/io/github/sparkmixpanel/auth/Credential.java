package io.github.sparkmixpanel.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.Base64;

/** Internal. What a request proves its identity with; safe to send to executors. */
public sealed interface Credential extends Serializable {
  Secret secret();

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

  /** An OAuth access token. */
  record Bearer(Secret secret) implements Credential {
    @Override
    public String authorization() {
      return "Bearer " + secret.reveal();
    }

    @Override
    public String whatToCheck() {
      return "the credentials (oauth_token, which may have expired)";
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
}
