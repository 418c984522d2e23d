package io.github.sparkmixpanel.cli;

import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.account.Configs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.TempHome;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings that would otherwise give another account's or another view's data without a word. */
class DoubtfulSettingsTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();

  @Test
  void aMissingBridgeFileNeverFallsBackToTheActiveAccountButCanBeCreated() {
    home.write(Configs.FILE, Configs.USUAL);
    Map<String, String> variables = variables("MP_AUTH_FILE", "~/bridge.json");
    String file = home.resolve("bridge.json").toString();

    assertThat(Run.in(variables, "inspect", "events").failedWith(1))
        .contains(missing("MP_AUTH_FILE", "bridge.json"), "active account 'team'");
    assertThat(mixpanel.requests()).isEmpty();

    Run.in(variables, "account", "list").succeeded();
    Run.in(variables, "account", "remove-bridge").succeeded();
    Run.in(variables, "account", "export-bridge", "--project", "9", "--to", file).succeeded();
    assertThat(Run.in(variables, "session", "-f", "json").json().path("project").asString())
        .isEqualTo("9");
  }

  @Test
  void anAccountThatTheUserNamesIsUsedWithAWarning() {
    home.write(Configs.FILE, Configs.USUAL);

    assertThat(Run.in(variables("MP_AUTH_FILE", "~/typo"), "-a", "me", "session").succeeded().err())
        .contains("Warning: " + missing("MP_AUTH_FILE", "typo"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"MP_AUTH_FILE", "MP_CONFIG_PATH"})
  void aMissingFileIsNamedWhetherOrNotTheVariablesHoldCredentials(String variable) {
    Map<String, String> withToken = variables(variable, "~/typo", "MP_OAUTH_TOKEN", "t");

    assertThat(Run.in(variables(variable, "~/typo"), "inspect", "events").failedWith(1))
        .contains("No Mixpanel credentials", missing(variable, "typo"));
    assertThat(Run.in(withToken, "session").succeeded().err())
        .containsOnlyOnce("Warning: " + missing(variable, "typo"));
  }

  @Test
  void aMissingConfigOrFolderExplainsWhatWasNotFound() {
    Configs.logIn(home, Duration.ofHours(1));

    assertThat(Run.in(variables("MP_CONFIG_PATH", "~/typo"), "-a", "me", "session").failedWith(1))
        .contains(missing("MP_CONFIG_PATH", "typo"));
    assertThat(
            Run.in(variables("MP_STORAGE_DIR", "~/typo"), "account", "token", "me").failedWith(2))
        .contains("is not logged in", missing("MP_STORAGE_DIR", "typo"));
  }

  @Test
  void aProjectSecretWithAWorkspaceWarnsOnce() {
    mixpanel.answer(reply("['Buy']"));
    Map<String, String> secret = variables("MP_API_SECRET", "s3cret");
    Map<String, String> token = variables("MP_OAUTH_TOKEN", "t", "MP_PROJECT_ID", "1");
    String[] inWorkspace = {"-w", "" + mixpanel.project(), "inspect", "events"};

    assertThat(Run.in(secret, "inspect", "events").succeeded().err()).isEmpty();
    assertThat(Run.in(token, inWorkspace).succeeded().err()).isEmpty();
    assertThat(Run.in(secret, inWorkspace).succeeded().err())
        .containsOnlyOnce("a project secret (api_secret) ignores data views");
    assertThat(Run.in(secret, inWorkspace).succeeded().err()).isEmpty();
  }

  private Map<String, String> variables(String... namesAndValues) {
    Map<String, String> variables = home.environment(namesAndValues);
    variables.put("MP_API_BASE_URL", mixpanel.url());
    return variables;
  }

  private String missing(String variable, String name) {
    return "%s names '%s', which does not exist.".formatted(variable, home.resolve(name));
  }
}
