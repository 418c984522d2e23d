package io.github.sparkmixpanel.sandbox;

import static io.github.sparkmixpanel.sandbox.OAuthClient.get;
import static io.github.sparkmixpanel.sandbox.ReportClient.json;
import static io.github.sparkmixpanel.sandbox.ReportClient.sandboxOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountApiTest {
  private static final String BEARER = "Bearer " + Sandbox.OAUTH_TOKEN;
  private static final String WORKSPACE =
      """
      {'id':7654321,'name':'All Project Data','project_id':1234567,
       'is_default':true,'is_global':true,'is_visible':true}""";

  @Test
  void describesTheUserAndWhatTheyCanReach() throws Exception {
    String me =
        """
        {'status':'ok','results':{
          'user_id':1001,'user_email':'sandbox@example.com','user_name':'Sandbox User',
          'organizations':{'2001':{'id':2001,'name':'Sandbox Shop','role':'owner'}},
          'projects':{'1234567':{'name':'Web Shop','organization_id':2001,'timezone':'UTC',
                                 'domain':'mixpanel.com','has_workspaces':true}},
          'workspaces':{'7654321':%s}}}"""
            .formatted(WORKSPACE);
    try (Sandbox sandbox = sandboxOf(List.of()).start()) {
      assertThat(get(sandbox, "/api/app/me", BEARER).body()).isEqualTo(json(me));
      assertThat(get(sandbox, "/api/app/projects/1234567/workspaces/public", BEARER).body())
          .isEqualTo(json("{'status':'ok','results':[%s]}".formatted(WORKSPACE)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sandbox:sandbox-secret, me, 200",
    "sandbox:wrong, me, 401",
    "sandbox-api-secret:, me, 401",
    "sandbox:sandbox-secret, projects/1234567/workspaces/public, 200",
    "sandbox:sandbox-secret, projects/7/workspaces/public, 403",
    "sandbox:wrong, projects/7/workspaces/public, 401"
  })
  void needsAnAccountWithAccess(String login, String path, int status) throws Exception {
    String basic = "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
    try (Sandbox sandbox = sandboxOf(List.of()).start()) {
      assertThat(get(sandbox, "/api/app/" + path, basic).status()).isEqualTo(status);
    }
  }
}
