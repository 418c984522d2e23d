package io.github.sparkmixpanel.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.resource.RawOptions;
import io.github.sparkmixpanel.resource.Resource;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AccessResolverTest {
  private static final Map<String, String> ENVIRONMENT =
      Map.of("MP_USERNAME", "env", "MP_SECRET", "e5", "MP_PROJECT_ID", "1", "MP_REGION", "EU");

  @Test
  void theEnvironmentAloneIsEnough() {
    Access access = resolve(Map.of(), Map.of(), ENVIRONMENT);

    assertThat(access)
        .isEqualTo(
            new Access(new Credential.Password("env", new Secret("e5")), Region.EU, 1L, null));
    assertThat(access.toString()).doesNotContain("e5");
  }

  @Test
  void whatAReadNamesWins() {
    Access access =
        resolve(
            Map.of("oauth_token", "t", "project", "2"),
            Map.of("api_secret", "s", "region", "in"),
            ENVIRONMENT);

    assertThat(access)
        .isEqualTo(new Access(new Credential.Bearer(new Secret("t")), Region.IN, 2L, null));
  }

  @Test
  void aSecretMayStayInTheSessionWhileTheReadNamesTheUser() {
    assertThat(
            resolve(Map.of("username", "me", "project", "2"), Map.of("secret", "s"), Map.of())
                .credential())
        .isEqualTo(new Credential.Password("me", new Secret("s")));
  }

  @Test
  void whatIsMissingOrInConflictIsNamed() {
    assertThatThrownBy(() -> resolve(Map.of(), Map.of(), Map.of("MP_SECRET", "")))
        .hasMessageContainingAll("No Mixpanel credentials", "MP_USERNAME");
    assertThatThrownBy(() -> resolve(Map.of("username", "me"), Map.of(), Map.of()))
        .hasMessageContainingAll("'secret' is missing", "MP_SECRET");
    assertThatThrownBy(() -> resolve(Map.of("oauth_token", "t"), Map.of(), Map.of()))
        .hasMessageContainingAll("'project_id' is missing", "MP_PROJECT_ID");
    assertThatThrownBy(
            () -> resolve(Map.of("oauth_token", "t", "api_secret", "s"), Map.of(), Map.of()))
        .hasMessageContainingAll("oauth_token", "api_secret", "one kind");
    assertThatThrownBy(
            () -> resolve(Map.of("api_secret", "s"), Map.of(), Map.of("MP_REGION", "mars")))
        .hasMessageContainingAll("MP_REGION", "mars", "us, eu, in");
  }

  private static Access resolve(
      Map<String, String> onRead, Map<String, String> session, Map<String, String> environment) {
    return AccessResolver.resolve(
        new RawOptions(onRead, session).check(Resource.EVENTS), new Environment(environment));
  }
}
