package io.github.sparkmixpanel.account.resolve;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.account.Configs;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.Session;
import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.testing.TempHome;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionResolverTest {
  private static final String ENV_ACCOUNT =
      "MP_USERNAME=env MP_SECRET=e5 MP_PROJECT_ID=1 MP_REGION=US";

  private static final String BRIDGE =
      """
      {"version": 2, "account": {"name": "far", "type": "oauth_token", "region": "us", "token": "t"},
       "project": "900", "workspace": 99, "headers": {"x-env": "bridge"}}""";

  @RegisterExtension final TempHome home = new TempHome();

  /** Each row: the variables, the Spark session, the read, and the session that results. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                                          |               |                           | team eu 123 77
          MP_PROJECT_ID=5 MP_REGION=in    |               |                           | team eu 5 77
          MP_WORKSPACE_ID=6               |               |                           | team eu 123 6
          ENV                             |               |                           | env-service-account us 1 77
          MP_USERNAME=half MP_SECRET=way  |               |                           | team eu 123 77
          MP_OAUTH_TOKEN=t MP_PROJECT_ID=1 MP_REGION=in | |                           | env-oauth-token in 1 77
          ENV                             |               | account=me                | me us 200 -
          ENV                             |               | target=shop               | team eu 456 78
                                          |               | project=9                 | team eu 9 -
                                          |               | project=123               | team eu 123 77
                                          |               | workspace=8 region=in     | team in 123 8
                                          | project=9 region=in workspace=3 | account=me | me us 200 -
                                          | target=shop   | project=9                 | team eu 9 -
                                          | account=me    | workspace=4               | me us 200 4
                                          | project=9     | oauth_token=t             | unsaved-oauth-token us 9 -
                                          | secret=s      | username=u project=2      | unsaved-service-account us 2 -
          MP_PROJECT_ID=5 MP_REGION=in    | api_secret=s  | oauth_token=t             | unsaved-oauth-token in 5 -
          MP_PROJECT_ID=5                 |               | account=ci                | ci in 5 -
          """)
  void accountProjectAndWorkspaceEachComeFromTheFirstPlaceThatNamesThem(
      String variables, String spark, String read, String expected) {
    home.write(Configs.FILE, Configs.USUAL);

    assertThat(describe(resolver(variables, Selection.NONE).session(options(spark, read))))
        .isEqualTo(expected);
  }

  @Test
  void theEnvironmentBeatsArgumentsWhichBeatTheBridgeWhichBeatsTheConfig() {
    home.write(Configs.FILE, Configs.USUAL);
    home.write(".claude/mixpanel/auth.json", BRIDGE);
    Options none = options(null, null);

    assertThat(describe(resolver(null, Selection.NONE).session(none))).isEqualTo("far us 900 99");
    assertThat(describe(resolver(null, Selection.ofTarget("shop")).session(none)))
        .isEqualTo("team eu 456 78");
    assertThat(
            describe(
                resolver("MP_PROJECT_ID=5", Selection.ofAccount("me").withProject(6))
                    .session(none)))
        .isEqualTo("me us 5 99");
  }

  @Test
  void theVariablesHeaderJoinsTheConfigs() {
    home.write(
        Configs.FILE, Configs.USUAL + "[settings.custom_header]\nname = 'X-Env'\nvalue = 'config'");
    String variables = "MP_CUSTOM_HEADER_NAME=X-Team MP_CUSTOM_HEADER_VALUE=classified";
    Session session = resolver(variables, Selection.NONE).session(options(null, null));

    assertThat(session.headers())
        .isEqualTo(Map.of("X-Env", new Secret("config"), "X-Team", new Secret("classified")));
  }

  @Test
  void aSessionPrintsNoHeader() {
    home.write(
        Configs.FILE, Configs.USUAL + "[settings.custom_header]\nname = 'X-Env'\nvalue = 'config'");
    String variables = "MP_CUSTOM_HEADER_NAME=X-Team MP_CUSTOM_HEADER_VALUE=classified";
    Session session = resolver(variables, Selection.NONE).session(options(null, null));

    assertThat(session.toString()).doesNotContain("classified", "s3cret");
  }

  @Test
  void theBridgesHeaderWinsOverTheConfigs() {
    home.write(
        Configs.FILE, Configs.USUAL + "[settings.custom_header]\nname = 'X-Env'\nvalue = 'config'");
    home.write(".claude/mixpanel/auth.json", BRIDGE);

    assertThat(resolver(null, Selection.NONE).session(options(null, null)).headers())
        .isEqualTo(Map.of("X-Env", new Secret("bridge")));
  }

  @Test
  void unsavedCredentialsNeedNoRegion() {
    SessionResolver bare = resolver("MP_USERNAME=u MP_SECRET=s MP_PROJECT_ID=1", Selection.NONE);

    assertThat(describe(bare.session(options(null, null))))
        .isEqualTo("unsaved-service-account us 1 -");
  }

  @Test
  void credentialsInOptionsNeedNoSoundConfig() {
    home.write(Configs.FILE, "not toml");

    assertThat(
            resolver(null, Selection.NONE)
                .connection(options(null, "api_secret=s"))
                .access()
                .credential())
        .isEqualTo(new Credential.ProjectSecret(new Secret("s")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                         | username=me                 | 'secret' is missing
                         | oauth_token=t               | 'project_id' is missing
                         | oauth_token=t api_secret=s  | one kind
                         | account=team secret=s       | give one of them
                         | target=shop project=1       | a target already names it
                         | target=shop account=team    | give one of them
                         | account=tean                | It has: team, me, ci
                         | account=ci project=1        | set the variable CI_TOKEN
                         | account=me                  | mp-spark account login me
          ENV CI_TOKEN=t | account=ci                  | 'project_id' is missing
          MP_REGION=mars |                             | MP_REGION is 'mars'
          MP_PROJECT_ID=x |                            | MP_PROJECT_ID is 'x'
          MP_CUSTOM_HEADER_NAME=a:b MP_CUSTOM_HEADER_VALUE=v | | cannot be sent as a header
          """)
  void whatIsMissingOrInConflictIsNamed(String variables, String read, String message) {
    home.write(Configs.FILE, Configs.USUAL);

    assertThatThrownBy(() -> resolver(variables, Selection.NONE).connection(options(null, read)))
        .isInstanceOf(MixpanelException.class)
        .hasMessageContaining(message);
  }

  @Test
  void whenNothingResolvesTheErrorListsWhatWasTried() {
    assertThatThrownBy(() -> resolver("MP_SECRET=", Selection.NONE).connection(options(null, null)))
        .hasMessageContainingAll(
            "No Mixpanel credentials",
            "MP_USERNAME",
            "auth.json",
            home.config().toString(),
            "mp-spark login");
  }

  private SessionResolver resolver(String variables, Selection arguments) {
    Map<String, String> all = home.environment();
    all.putAll(pairs(variables == null ? null : variables.replaceFirst("^ENV", ENV_ACCOUNT)));
    return new SessionResolver(new Environment(all), arguments);
  }

  private static Options options(String spark, String read) {
    return new RawOptions(pairs(read), pairs(spark)).checkConnection();
  }

  private static Map<String, String> pairs(String text) {
    return Stream.ofNullable(text)
        .flatMap(all -> Stream.of(all.split(" ")))
        .map(pair -> pair.split("=", -1))
        .collect(toMap(pair -> pair[0], pair -> pair[1]));
  }

  private static String describe(Session session) {
    return "%s %s %s %s"
        .formatted(
            session.account().name(),
            Spelling.of(session.account().region()),
            session.project(),
            session.workspace().map(Object::toString).orElse("-"));
  }
}
