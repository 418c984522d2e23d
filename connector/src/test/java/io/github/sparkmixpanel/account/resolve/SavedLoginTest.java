package io.github.sparkmixpanel.account.resolve;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static io.github.sparkmixpanel.testing.Replies.json;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.plan;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Configs;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.TempHome;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Reads through Spark with no credential options. */
class SavedLoginTest {
  private static final String GRANT =
      "{'access_token': 'access-1', 'token_type': 'Bearer', 'expires_in': 3600%s}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();

  @Test
  void theActiveAccountAndItsHeaderReachTheExecutors() {
    home.write(
        Configs.FILE,
        Configs.USUAL + "[settings]\ncustom_header = { name = 'X-Env', value = 'qa' }");

    assertThat(day().load().count()).isZero();

    LoggedRequest sent = mixpanel.requests().get(0);
    assertThat(sent.getHeader("Authorization")).isEqualTo("Basic c2EudXNlcjpzM2NyZXQ=");
    assertThat(sent.getHeader("X-Env")).isEqualTo("qa");
    assertThat(mixpanel.parameters("project_id")).containsExactly("123");
  }

  @Test
  void concurrentReadsRenewOnceAndRotate() {
    Configs.logIn(home, Duration.ofSeconds(25));
    grant(
        okJson(json(GRANT.formatted(", 'refresh_token': 'refresh-1'")).toString())
            .withFixedDelay(200));
    List<Dataset<Row>> reads = IntStream.range(0, 4).mapToObj(i -> asMe()).toList();
    assertThat(plan(reads.get(0))).doesNotContain("access-0", "refresh-0");
    assertThat(mixpanel.requests()).isEmpty();

    reads.stream()
        .map(
            read ->
                CompletableFuture.supplyAsync(
                    () -> spark().version() + read.count(), job -> new Thread(job).start()))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(mixpanel.fields("refresh_token"))
        .containsExactly("refresh-0", null, null, null, null);
    assertThat(mixpanel.fields("client_id").get(0)).isEqualTo("c1");
    assertThat(mixpanel.requests().subList(1, 5))
        .map(r -> r.getHeader("Authorization"))
        .containsOnly("Bearer access-1");
    assertThat(home.read(Configs.TOKENS)).contains("refresh-1", "access-1");
  }

  @Test
  void aWriteRenewsTheTokenBeforeItsTasksStart() {
    Configs.logIn(home, Duration.ofHours(-1));
    mixpanel.answer(
        request ->
            reply(
                request.getUrl().startsWith("/import")
                    ? "{'num_records_imported': 1}"
                    : GRANT.formatted("")));

    spark()
        .sql("SELECT 'Buy' event_name, TIMESTAMP '2026-01-01' event_time, 'ann' distinct_id")
        .write()
        .format("mixpanel")
        .options(Map.of("base_url", mixpanel.url(), "account", "me", "project_id", "7"))
        .mode("append")
        .save();

    assertThat(mixpanel.requests().get(1).getHeader("Authorization")).isEqualTo("Bearer access-1");
  }

  @Test
  void theOldRefreshTokenStaysIfNoNewOneComes() {
    Configs.logIn(home, Duration.ofHours(-1));
    grant(reply(GRANT.formatted("")));

    assertThat(accounts().token("me")).contains(new Secret("access-1"));
    assertThat(home.read(Configs.TOKENS)).contains("refresh-0");
  }

  @Test
  void anInterruptDoesNotLoseTheRotatedToken() throws InterruptedException {
    Configs.logIn(home, Duration.ZERO);
    Thread reader = new Thread(() -> accounts().token("me"));
    mixpanel.answer(
        request -> {
          reader.interrupt();
          return reply(GRANT.formatted(", 'refresh_token': 'refresh-1'"));
        });

    reader.start();
    reader.join();

    assertThat(home.read(Configs.TOKENS)).contains("refresh-1");
  }

  @Test
  void aLogoutWaitsForWhoeverHoldsTheTokensEvenInThisProcess() throws Exception {
    Configs.logIn(home, Duration.ZERO);
    Thread logout = new Thread(() -> accounts().logout("me"));

    try (FileChannel other =
        FileChannel.open(
            home.resolve(Configs.TOKENS + ".lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      other.lock();
      logout.start();
      while (logout.isAlive() && logout.getState() != Thread.State.TIMED_WAITING) {
        Thread.onSpinWait();
      }
      assertThat(home.resolve(Configs.TOKENS)).exists();
    }
    logout.join();

    assertThat(home.resolve(Configs.TOKENS)).doesNotExist();
  }

  @Test
  void aRevokedLoginSaysToLogInAgain() {
    Configs.logIn(home, Duration.ZERO);
    grant(reply("{'error': 'invalid_grant refresh-0'}").withStatus(400));

    assertThat(failureOf(() -> asMe().count()))
        .isInstanceOf(AuthenticationException.class)
        .hasMessageContainingAll("account 'me'", "invalid_grant", "mp-spark login")
        .hasMessageNotContaining("refresh-0");
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void anExecutorGetsTheAccessTokenAloneAndSaysWhenItHasExpired() throws Exception {
    Configs.logIn(home, Duration.ofSeconds(-1));
    Connection onDriver =
        SessionResolver.system()
            .connection(
                new RawOptions(Map.of("account", "me", "base_url", mixpanel.url()), Map.of())
                    .connection());
    ByteArrayOutputStream task = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(task)) {
      out.writeObject(onDriver);
    }

    Connection onExecutor =
        (Connection)
            new ObjectInputStream(new ByteArrayInputStream(task.toByteArray())).readObject();

    assertThat(task.toString(UTF_8))
        .contains("access-0")
        .doesNotContain("refresh-0", "tokens.json");
    assertThatThrownBy(
            () ->
                new MixpanelClient(onExecutor, RequestContexts.onDriver())
                    .fetchJson(ApiRequest.get("A read", ApiFamily.APP, "/me")))
        .hasMessageContaining("expired during the job");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aBridgesTokensCountUntilNewerOnesAreSaved() {
    Configs.logIn(home, Duration.ZERO);
    accounts()
        .bridges()
        .export(Selection.ofAccount("me"), home.resolve(".claude/mixpanel/auth.json"));
    accounts().remove("me", false);
    grant(reply(GRANT.formatted(", 'refresh_token': 'refresh-1'")));

    day().load().count();
    day().load().count();

    assertThat(mixpanel.fields("refresh_token")).containsExactly("refresh-0", null, null);
  }

  private void grant(ResponseDefinitionBuilder tokens) {
    mixpanel.answer(request -> request.getUrl().equals("/oauth/token/") ? tokens : ok(""));
  }

  private Accounts accounts() {
    return Accounts.withEnvironment(home.environment("MP_API_BASE_URL", mixpanel.url()));
  }

  private Dataset<Row> asMe() {
    return day().option("account", "me").load();
  }

  private DataFrameReader day() {
    return spark()
        .read()
        .format("mixpanel")
        .options(
            Map.of("base_url", mixpanel.url(), "from_date", "2026-01-01", "to_date", "2026-01-01"));
  }
}
