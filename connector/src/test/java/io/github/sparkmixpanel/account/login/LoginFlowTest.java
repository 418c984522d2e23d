package io.github.sparkmixpanel.account.login;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static io.github.sparkmixpanel.account.Logins.browser;
import static io.github.sparkmixpanel.testing.Replies.json;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.http.Fault;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Configs;
import io.github.sparkmixpanel.account.Login;
import io.github.sparkmixpanel.account.LoginPrompt;
import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.account.config.AccountNames;
import io.github.sparkmixpanel.account.resolve.MeReply;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.ProjectNotFoundException;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.TempHome;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What a login decides. The OAuth flow itself runs against the sandbox, in the integration tests.
 */
public class LoginFlowTest {
  public static final String ME =
      """
      {'results': {'user_id': 1, 'user_email': 'a@example.com',
        'organizations': {'5': {'id': 5, 'name': 'Café Süd, Inc.'}},
        'projects': {'30': {'name': 'web', 'organization_id': 5, 'domain': 'eu.mixpanel.com'},
                     '100': {'name': 'App', 'organization_id': 5}},
        'workspaces': {'7': {'id': 7, 'name': 'Some', 'project_id': 30, 'member_list': [1]},
                       '8': {'id': 8, 'name': 'All', 'project_id': 30, 'is_default': true}}}}
      """;

  private static final Login SERVICE = Login.serviceAccount("sa", "s3cret");

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();

  @BeforeEach
  void acceptInEuropeAlone() {
    mixpanel.answer(
        request -> {
          String url = request.getUrl();
          if (url.contains("/oauth/")) {
            return reply(
                "{'client_id': 'c', 'access_token': 'a', 'token_type': 'Bearer', 'expires_in': 99}");
          }
          return url.startsWith("/eu/") || request.getHeader("Authorization").equals("Bearer a")
              ? reply(ME)
              : ok("").withStatus(401);
        });
  }

  @Test
  void theRegionsAreTriedInTurn() {
    Account account = logInToProject30();

    assertThat(account.region()).isEqualTo(Region.EU);
    assertThat(mixpanel.requests())
        .map(LoggedRequest::getUrl)
        .containsExactly("/us/api/app/me", "/eu/api/app/me");
  }

  @Test
  void theUserPicksAmongSeveralProjects() {
    List<String> offered = new ArrayList<>();
    LoginPrompt picker =
        new LoginPrompt() {
          @Override
          public void visit(URI page) {
            throw new AssertionError("A service account needs no browser");
          }

          @Override
          public Optional<Long> chooseProject(List<Me.Project> projects) {
            projects.forEach(project -> offered.add(project.name()));
            return Optional.of(30L);
          }
        };

    Account account =
        flow("MP_USERNAME", "sa", "MP_SECRET", "s3cret")
            .login(Login.detect().prompt(picker))
            .account();

    assertThat(offered).containsExactly("App", "web");
    assertThat(account)
        .isEqualTo(
            Account.serviceAccount("cafe-sud-inc", Region.EU, "sa", "s3cret")
                .withDefaultProject(30));
  }

  @Test
  void aSecondAccountOfAnOrganizationIsNumbered() {
    logInToProject30();

    Account second =
        flow("MP_OAUTH_TOKEN", "t", "MP_PROJECT_ID", "100")
            .login(Login.detect().region(Region.EU))
            .account();

    assertThat(second)
        .isEqualTo(Account.token("cafe-sud-inc-2", Region.EU, "t").withDefaultProject(100));
    assertThat(Accounts.standard().active().account()).contains("cafe-sud-inc-2");
  }

  @Test
  void aGivenRegionIsTheOnlyOneTried() {
    flow("MP_OAUTH_TOKEN", "t", "MP_PROJECT_ID", "100").login(Login.detect().region(Region.EU));

    assertThat(mixpanel.requests()).map(LoggedRequest::getUrl).containsExactly("/eu/api/app/me");
  }

  @Test
  void theCachedReplyNamesNoMembers() {
    logInToProject30();

    assertThat(home.read(".mp/accounts/cafe-sud-inc/me.json"))
        .contains("cached_at")
        .doesNotContain("member_list");
  }

  private Account logInToProject30() {
    return flow("MP_USERNAME", "sa", "MP_SECRET", "s3cret", "MP_PROJECT_ID", "30")
        .login(Login.detect())
        .account();
  }

  @Test
  void anExistingNameRenewsTheCredentialAlone() {
    flow().login(SERVICE.name("team").project(30));

    Account renewed =
        flow().login(Login.serviceAccount("sa", "new").name("team").project(100)).account();

    assertThat(renewed)
        .isEqualTo(Account.serviceAccount("team", Region.EU, "sa", "new").withDefaultProject(30));
    Stream.of(Login.token("t").name("team"), SERVICE.name("team").region(Region.US))
        .forEach(
            other ->
                assertThatThrownBy(() -> flow().login(other))
                    .hasMessageContaining("can change neither"));
  }

  @Test
  void aFailedLoginLeavesNothingBehind() {
    assertThatThrownBy(() -> flow().login(SERVICE))
        .hasMessageContainingAll("several projects", "30 'web'");
    assertThatThrownBy(() -> flow().login(SERVICE.project(4)))
        .isInstanceOf(ProjectNotFoundException.class);
    assertThatThrownBy(() -> flow("MP_PROJECT_ID", "4").login(SERVICE))
        .isExactlyInstanceOf(ConfigException.class);
    assertThatThrownBy(() -> flow().login(browser("code=c&state=STATE").project(30)))
        .hasMessageContaining("--region eu");
    assertThatThrownBy(() -> flow().login(browser("code=c&state=forged")))
        .hasMessageContaining("wrong state");
    assertThatThrownBy(() -> flow().login(browser("error=access_denied&state=STATE")))
        .hasMessageContaining("access_denied");
    mixpanel.answer(ok("").withStatus(401));
    assertThatThrownBy(() -> flow().login(SERVICE))
        .hasMessageContainingAll("No region accepted", "in: ");
    mixpanel.answer(ok("").withFault(Fault.CONNECTION_RESET_BY_PEER));
    assertThatThrownBy(() -> flow().login(SERVICE)).hasMessageContaining("could be reached");

    assertThat(home.resolve("")).isEmptyDirectory();
  }

  @Test
  void aConfigThatCannotBeSavedTakesTheTokensWithIt() {
    home.write(Configs.FILE, "[targets.broken]\naccount = 'x'");

    assertThatThrownBy(() -> flow().login(browser("code=c&state=STATE").project(100)))
        .hasMessageContaining("targets.broken");

    assertThat(home.resolve(".mp/accounts/cafe-sud-inc")).doesNotExist();
    assertThat(home.resolve(".mp/oauth/client_us.json")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "'  --Acme__Corp  ', acme-corp",
    "株式会社, org-5",
    "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa bcd, aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"
  })
  void namesAreDerivedAsTheClientDoes(String organization, String name) {
    Me me =
        MeReply.read(json("{'organizations': {'5': {'id': 5, 'name': '" + organization + "'}}}"));

    assertThat(AccountNames.derive(me, taken -> false)).isEqualTo(name);
  }

  /** A user who pastes this, with the login's own state in place of STATE. */
  private LoginFlow flow(String... variables) {
    return new LoginFlow(
        new Environment(home.environment(variables)),
        region -> URI.create(mixpanel.url() + "/" + Spelling.of(region)));
  }
}
