package io.github.sparkmixpanel.account.resolve;

import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class AppBaseUrlTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final MockMixpanel app = new MockMixpanel();

  private final Map<String, String> variables = new HashMap<>();

  @BeforeEach
  void pointAtBoth(@TempDir Path home) {
    variables.putAll(Run.environmentOf(mixpanel));
    variables.put("MP_APP_BASE_URL", app.url() + "/gateway/");
    variables.put("HOME", home.toString());
  }

  @Test
  void onlyTheAppApiMoves() {
    mixpanel.answer(reply("[]"));
    app.answer(reply("{'results':[]}"));

    Run.in(variables, "inspect", "cohorts").succeeded();
    Run.in(variables, "inspect", "bookmarks").succeeded();

    assertThat(mixpanel.requests())
        .map(LoggedRequest::getUrl)
        .singleElement()
        .asString()
        .startsWith("/api/query/");
    assertThat(app.requests())
        .map(LoggedRequest::getUrl)
        .singleElement()
        .asString()
        .startsWith("/gateway/api/app/");
  }

  @Test
  void aLoginAsksThere() {
    app.answer(
        reply(
            "{'results':{'projects':{'%s':{'name':'Shop','organization_id':1}}}}"
                .formatted(mixpanel.project())));

    Run.in(variables, "login", "--service-account", "--name", "team", "--region", "us").succeeded();

    assertThat(app.requests()).map(LoggedRequest::getUrl).containsOnly("/gateway/api/app/me");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void theOptionBaseUrlWinsOverTheVariable() {
    Connection connection =
        new SessionResolver(new Environment(variables), Selection.NONE)
            .connection(mixpanel.checkedOptions(Map.of()));

    assertThat(connection.url(ApiFamily.APP)).isEqualTo(mixpanel.url() + "/api/app");
  }

  @Test
  void aBadAddressNamesTheVariable() {
    variables.put("MP_APP_BASE_URL", app.url().replace("http", "ftp"));

    assertThat(Run.in(variables, "inspect", "bookmarks").failedWith(1))
        .contains("MP_APP_BASE_URL", "https://");
  }
}
