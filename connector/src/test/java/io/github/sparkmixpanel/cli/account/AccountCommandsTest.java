package io.github.sparkmixpanel.cli.account;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.github.sparkmixpanel.testing.Replies.json;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Configs;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.TempHome;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccountCommandsTest {
  private static final String ME =
      """
      {'results': {'user_id': 1, 'user_email': 'a@example.com', 'organizations': {'5': {'id': 5, 'name': 'Acme'}},
        'projects': {'30': {'name': 'web', 'organization_id': 5}, '123': {'name': 'App', 'organization_id': 5}},
        'workspaces': {'8': {'id': 8, 'name': 'All', 'project_id': 30, 'is_default': true}}}}
      """;

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();

  @BeforeEach
  void answer() {
    mixpanel.answer(reply(ME));
  }

  @Test
  void aSecretFromStdinIsNotEchoed() {
    Run added = addAcme();

    assertThat(added.out() + added.err()).contains("acme").doesNotContain("s3cret");
  }

  @Test
  void anUpdateChangesOnlyWhatItNames() {
    addAcme();

    typing("n3w", "account update acme --secret-stdin --region EU").succeeded();

    assertThat(Accounts.standard().show("acme"))
        .isEqualTo(Account.serviceAccount("acme", Region.EU, "sa", "n3w").withDefaultProject(30));
  }

  @Test
  void theFirstAccountStaysActiveInTheList() {
    addAcme();
    addCi();

    assertThat(run("account list -f csv").out())
        .isEqualTo(
            "name,type,region,default_project,is_active\nacme,service_account,us,30,true\nci,oauth_token,in,,false\n");
  }

  @Test
  void onlyAnAccountWithATokenPrintsOne() {
    addAcme();
    addCi();

    assertThat(run("account token").out()).isEqualTo("N/A\n");
    assertThat(run("account token ci", "CI_TOKEN", "tok").out()).isEqualTo("tok\n");
  }

  @Test
  void removingAnAccountLeavesTheOthers() {
    addAcme();
    addCi();

    run("account remove acme").succeeded();

    assertThat(run("account list -f jsonl").out()).hasLineCount(1).contains("ci");
  }

  private Run addAcme() {
    return typing(
            "s3cret\r\n",
            "account add --type service_account --username sa --secret-stdin --project 30")
        .succeeded();
  }

  private void addCi() {
    run("account add ci --type oauth_token --token-env CI_TOKEN --region in").succeeded();
  }

  @Test
  void loginAsksForTheProjectOnATerminalAlone() {
    Map<String, String> variables = variables("MP_USERNAME", "sa", "MP_SECRET", "s3cret");

    assertThat(Run.in(variables, "login").failedWith(1)).contains("--project", "30 'web'");
    Run.in(variables, "login", "--project", "4").failedWith(4);
    Run picked = Run.withInput(variables, "9\n2\n", true, "login").succeeded();

    assertThat(picked.err()).contains("1. Acme / App (123)", "Logged in as a@example.com");
    assertThat(Accounts.standard().active()).isEqualTo(Selection.ofAccount("acme").withProject(30));
  }

  @Test
  void aProjectOrWorkspaceThatTheAccountLacksIsRefused() {
    home.write(Configs.FILE, Configs.USUAL);
    run("account use team").succeeded();

    assertThat(run("project use 42").failedWith(4)).contains("has no project 42", "project list");
    run("project use 30").succeeded();
    assertThat(run("workspace use 9").failedWith(4)).contains("has no workspace 9");
    mixpanel.answer(reply(ME.replace("'123'", "'42'")));
    run("project use 42").succeeded();
    assertThat(session("")).isEqualTo("team,service_account,eu,42,");
  }

  @Test
  void aBridgeShowsItsAccountsProject() {
    home.write(Configs.FILE, Configs.USUAL);
    String bridge = home.resolve("bridge.json").toString();
    run("account export-bridge -a team --to " + bridge).succeeded();

    assertThat(
            run("session --bridge -f json", "MP_AUTH_FILE", bridge)
                .json()
                .get("project")
                .asString())
        .isEqualTo(Accounts.standard().show("team").defaultProject().orElseThrow().toString());
  }

  @Test
  void useCommandsChangeTheSessionEvenIfMixpanelDoesNotAnswer() {
    home.write(Configs.FILE, Configs.USUAL);
    mixpanel.answer(status(503));

    run("target add other -a me -p 5 -w 6").succeeded();
    assertThat(session("--target other")).isEqualTo("me,oauth_browser,us,5,6");
    run("target use shop").succeeded();
    assertThat(session("")).isEqualTo("team,service_account,eu,456,78");
    assertThat(run("project use 9").succeeded().err()).contains("was not checked");
    run("workspace use 10").succeeded();
    run("-a me project use 11").succeeded();
    assertThat(session("")).isEqualTo("team,service_account,eu,9,10");
    run("account use me").succeeded();
    assertThat(session("")).isEqualTo("me,oauth_browser,us,11,");
    run("target remove other").failedWith(3);
    run("target remove other -y").succeeded();
    assertThat(run("target list -f json").json())
        .isEqualTo(
            json("[{'name': 'shop', 'account': 'team', 'project': '456', 'workspace': 78}]"));
  }

  @Test
  void aVariableThatOverridesAFlagSaysSo() {
    home.write(Configs.FILE, Configs.USUAL);

    Run shown = run("--project 5 project show -f json", "MP_PROJECT_ID", "6");

    assertThat(shown.json()).isEqualTo(json("{'project': '6'}"));
    assertThat(shown.err()).contains("Warning", "MP_PROJECT_ID");
  }

  @Test
  void listsShareOneAnswerUntilRefreshed() {
    home.write(Configs.FILE, Configs.USUAL);

    assertThat(run("project list -f csv").out())
        .endsWith("123,App,Acme,,true\n30,web,Acme,,false\n");
    assertThat(run("workspace list -p 30 -f csv").out()).endsWith("8,All,true\n");
    assertThat(mixpanel.requests()).hasSize(1);
    run("project list --refresh").succeeded();
    assertThat(mixpanel.requests()).hasSize(2);
  }

  @Test
  void testReportsAFailureAndStillExitsZero() {
    home.write(Configs.FILE, Configs.USUAL);
    assertThat(run("account test").json().get("accessible_project_count").asInt()).isEqualTo(2);

    mixpanel.answer(reply("{'error': 'bad s3cret'}").withStatus(401));
    Run refused = run("account test").succeeded();

    assertThat(refused.json().get("ok").asBoolean()).isFalse();
    assertThat(refused.out()).contains("401").doesNotContain("s3cret");
    run("project list").failedWith(2);
  }

  @Test
  void aBridgeIsExportedShownAndRemoved() {
    home.write(Configs.FILE, Configs.USUAL);

    run("account export-bridge --project 5 --to " + home.resolve(".claude/mixpanel/auth.json"))
        .succeeded();
    assertThat(run("session --bridge -f text").out())
        .contains("auth.json")
        .doesNotContain("s3cret");
    assertThat(session("")).isEqualTo("team,service_account,eu,5,77");
    run("account remove-bridge").succeeded();
    assertThat(session("")).isEqualTo("team,service_account,eu,123,77");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          account use nobody                                       | 1 | no account 'nobody'
          target use nothing                                       | 1 | no target
          project use 5                                            | 4 | no account is active
          project use five                                         | 3 | positive whole number
          account add a --type service_account --username u        | 3 | MP_SECRET
          account add a --type oauth_token --secret-stdin          | 3 | needs a secret on stdin
          account add a --type oauth_token --token-env ey.J.x      | 3 | not its value
          account add a --type oauth_browser --username u          | 3 | does not go with
          account add a --type other                               | 3 | service_account
          account add a --type oauth_browser --region mars         | 3 | us, eu, in
          login -S --token-env T                                   | 3 | choose one
          login -S                                                 | 3 | MP_USERNAME
          target add t -a team                                     | 3 | --project
          """)
  void failuresHaveTheClientsExitCodes(String arguments, int code, String message) {
    assertThat(run(arguments).failedWith(code)).contains(message);
    assertThat(home.config()).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"MP_API_SECRET", "MP_USERNAME", "MP_SECRET"})
  void theSessionShowsItsProjectWhenTheVariablesMakeNoAccount(String variable) {
    Run shown = run("session -f csv", variable, "s3cret", "MP_PROJECT_ID", "4");

    assertThat(shown.succeeded().out()).endsWith("\n,,,4,\n");
  }

  @Test
  void aBridgeIsNotExportedForAnotherAccountThanTheTargets() {
    home.write(Configs.FILE, Configs.USUAL);
    String export = "account export-bridge -w 5 --to " + home.resolve("bridge.json");

    assertThat(run("-t shop " + export).failedWith(3)).contains("--target");
    assertThat(home.resolve("bridge.json")).doesNotExist();
    run(export, "MP_TARGET", "shop").succeeded();
    assertThat(run("account export-bridge --to " + home.resolve(".mp")).failedWith(1))
        .contains("is a folder");
  }

  @Test
  void whatCouldNotBeSavedOrUsedFailsBeforeAnyRequest() {
    home.write(Configs.FILE, Configs.USUAL);
    String bad = "two\nlines";

    assertThat(typing("tok", "account add a/b --type oauth_token --secret-stdin").failedWith(1))
        .contains("account name");
    assertThat(
            typing(bad, "account add a --type oauth_token --region us --secret-stdin")
                .failedWith(1))
        .contains("token")
        .doesNotContain("lines");
    typing(bad, "account update ci --secret-stdin").failedWith(1);
    assertThat(home.read(Configs.FILE)).isEqualTo(Configs.USUAL);
    home.write(Configs.FILE, Configs.USUAL + "typo = 1");
    assertThat(run("login --project 30", "MP_OAUTH_TOKEN", "tok").failedWith(1))
        .contains("targets.shop.typo");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aNewAccountDoesNotInheritTheProjectsOfARemovedOne() {
    home.write(
        ".mp/accounts/a/me.json",
        "{\"projects\": {\"9\": {\"name\": \"Old\", \"organization_id\": 1}}}");

    typing("tok", "account add a --type oauth_token --region us --secret-stdin").succeeded();

    assertThat(run("project list").succeeded().out()).contains("App").doesNotContain("Old");
  }

  private String session(String flags) {
    return run((flags + " session -f csv").strip()).succeeded().out().lines().toList().get(1);
  }

  private Run run(String line, String... more) {
    return Run.in(variables(more), line.split(" "));
  }

  private Run typing(String input, String line) {
    return Run.withInput(variables(), input, false, line.split(" "));
  }

  private Map<String, String> variables(String... more) {
    Map<String, String> variables = home.environment(more);
    variables.put("MP_API_BASE_URL", mixpanel.url());
    return variables;
  }
}
