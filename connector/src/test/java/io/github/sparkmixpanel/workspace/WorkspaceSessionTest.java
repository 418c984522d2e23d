package io.github.sparkmixpanel.workspace;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Configs;
import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.login.LoginFlowTest;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.TempHome;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WorkspaceSessionTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();

  private Workspace workspace;

  @BeforeEach
  void open() {
    Configs.logIn(home, Duration.ofHours(1));
    workspace = Workspace.builder().spark(spark()).option("base_url", mixpanel.url()).open();
  }

  @AfterEach
  void close() {
    workspace.close();
  }

  @Test
  void useSwitchesTheSession() {
    assertThat(workspace.use(Selection.ofTarget("shop")).session().workspace()).contains(78L);
    assertThat(workspace.use(Selection.ofWorkspace(5)).session().project()).isEqualTo(456);
    assertThat(workspace.use(Selection.ofProject(9)).session().workspace()).isEmpty();
    assertThat(workspace.use(Selection.ofAccount("me")).session().project()).isEqualTo(200);
  }

  @Test
  void anAccountThatCannotBeUsedIsRefused() {
    assertThatThrownBy(() -> workspace.use(Selection.ofAccount("ci")))
        .isInstanceOf(ConfigException.class);
  }

  @Test
  void onlyPersistSavesTheSession() {
    workspace.use(Selection.ofTarget("shop"));
    workspace.use(Selection.ofWorkspace(5));
    workspace.use(Selection.ofProject(9));
    workspace.use(Selection.ofAccount("me"));
    assertThatThrownBy(() -> workspace.use(Selection.ofAccount("ci")))
        .isInstanceOf(ConfigException.class);
    assertThat(home.read(Configs.FILE)).isEqualTo(Configs.USUAL);

    workspace.use(Selection.ofProject(7).withWorkspace(8)).persist();

    assertThat(Accounts.standard().active())
        .isEqualTo(Selection.ofAccount("me").withProject(7).withWorkspace(8));
  }

  @Test
  void fetchesAndTheDefaultDatabaseFollowTheSession() {
    Fetch day = Fetch.into("events").from("2026-01-01").to("2026-01-01");

    workspace.fetchEvents(day).orThrow();
    workspace.use(Selection.ofAccount("me")).fetchEvents(day).orThrow();

    assertThat(mixpanel.parameters("project_id")).containsExactly("123", "200");
    assertThat(mixpanel.requests().get(1).getHeader("Authorization")).isEqualTo("Bearer access-0");
    assertThat(home.resolve(".mp/data").toFile().list()).contains("123.db", "200.db");
  }

  @Test
  void theDefaultWorkspaceIsFoundWhenItIsAskedFor() {
    mixpanel.answer(reply(LoginFlowTest.ME));
    workspace.use(Selection.ofProject(30));

    assertThat(mixpanel.requests()).isEmpty();
    assertThat(workspace.workspaceId()).isEqualTo(8);
  }

  @Test
  void meIsKeptForADay() {
    mixpanel.answer(reply(LoginFlowTest.ME));
    workspace.use(Selection.ofProject(30));

    assertThat(workspace.projects()).map(Me.Project::id).containsExactly(100L, 30L);
    assertThat(workspace.workspaces()).map(Me.DataView::name).containsExactly("Some", "All");
    assertThat(mixpanel.requests()).hasSize(1);
    String cache = ".mp/accounts/team/me.json";
    home.write(cache, home.read(cache).replaceFirst("\"cached_at\":[\\d.]+", "\"cached_at\":1"));
    assertThat(workspace.me().email()).contains("a@example.com");
    assertThat(mixpanel.requests()).hasSize(2);
  }

  @Test
  void anAccountThatMayNotAskWhoItIsStillListsWorkspaces() {
    mixpanel.answer(
        ok("").withStatus(403), reply("{'results': [{'id': 3, 'name': 'A', 'project_id': 123}]}"));

    assertThat(workspace.workspaces()).containsExactly(new Me.DataView(3, "A", 123, false));
    assertThat(mixpanel.requests().get(1).getUrl())
        .isEqualTo("/api/app/projects/123/workspaces/public");
  }
}
