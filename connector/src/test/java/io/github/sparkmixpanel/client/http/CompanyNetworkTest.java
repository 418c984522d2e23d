package io.github.sparkmixpanel.client.http;

import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.json;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.plan;
import static io.github.sparkmixpanel.testing.TlsServer.ok;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Configs;
import io.github.sparkmixpanel.account.Login;
import io.github.sparkmixpanel.account.Logins;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.cli.check.ProjectCheck;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.LoopbackProxy;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import io.github.sparkmixpanel.testing.SystemProperties;
import io.github.sparkmixpanel.testing.TempHome;
import io.github.sparkmixpanel.testing.TlsServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import mockwebserver3.SocketEffect;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** TLS, HTTP/2 and a proxy, all on loopback. */
class CompanyNetworkTest {
  private static final String BEHIND_PROXY = "https://" + TlsServer.HOST;
  private static final String TUNNEL = "CONNECT " + TlsServer.HOST + ":443";
  private static final String[] PASSWORD = {"hunter2", LoopbackProxy.BASIC};

  /** Serves as a registration, a grant and an account, all at once. */
  private static final MockResponse ANY_ACCOUNT_REPLY =
      ok(
          json(
              """
              {'client_id': 'c', 'access_token': 'a', 'token_type': 'Bearer', 'expires_in': 99,
               'results': {'user_id': 1, 'organizations': {}, 'projects': {}}}"""));

  @RegisterExtension final MockMixpanel plain = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();
  @RegisterExtension final SystemProperties jvm = new SystemProperties();
  @RegisterExtension final Logs logs = new Logs();

  private TlsServer server;
  private LoopbackProxy proxy;

  @BeforeEach
  void start() throws Exception {
    server = new TlsServer();
    proxy = new LoopbackProxy(server.port());
    TlsServer.trust(home.resolve("trust.p12"), jvm);
  }

  @AfterEach
  void stop() throws IOException {
    proxy.close();
    server.close();
    assertThat(logs.lines().toString()).doesNotContain(PASSWORD);
  }

  /** The codes are NO_ERROR, which must not pass for the end of the body, and INTERNAL_ERROR. */
  @ParameterizedTest
  @CsvSource({"0, false", "2, true"})
  void aResetOfAnHttp2StreamIsRetriedWithEachRowOnce(int code, boolean proxied) {
    // Lines of one length, so that the reset falls between two of them.
    server.answer(
        new MockResponse.Builder()
            .body(events(IntStream.range(1000, 3000).toArray()))
            .onResponseBody(new SocketEffect.CloseStream(code))
            .build(),
        ok(events(IntStream.range(1000, 3000).map(i -> 3999 - i).toArray())));
    Dataset<Row> read = day(server.url()).option("proxy", proxied ? proxy.url() : "none").load();

    List<String> ids = column(read, "insert_id");

    assertThat(ids).hasSize(2000).doesNotHaveDuplicates().startsWith("i1000");
    assertThat(server.requests())
        .map(RecordedRequest::getVersion)
        .containsExactly("HTTP/2", "HTTP/2");
    assertThat(logs.lines()).anyMatch(line -> line.contains("stream was reset"));
    assertThat(proxy.requests().isEmpty()).isNotEqualTo(proxied);
  }

  @Test
  void everyRequestUsesTheOptionsProxy() {
    server.answer(ok(events(1, 2)), ok(json("['Buy']")));
    Dataset<Row> read = day(server.url()).option("proxy", proxy.url()).load();
    Dataset<Row> listing =
        MockMixpanel.readerFor(server.url()).option("proxy", proxy.url()).load("event_names");

    assertThat(read.collectAsList()).hasSize(2);
    assertThat(listing.collectAsList()).hasSize(1);

    assertThat(proxy.requests()).hasSize(2).containsOnly("CONNECT 127.0.0.1:" + server.port());
  }

  @Test
  void onlyTheProxySeesItsLogin() {
    server.answer(ok(events(1, 2)));
    Dataset<Row> read = day(server.url()).option("proxy", proxy.url()).load();
    Dataset<Row> listing =
        MockMixpanel.readerFor(server.url()).option("proxy", proxy.url()).load("event_names");

    read.count();

    assertThat(server.requests())
        .singleElement()
        .matches(request -> request.getHeaders().get("Proxy-Authorization") == null);
    assertThat(plan(read) + plan(listing)).doesNotContain(PASSWORD);
  }

  @Test
  void sparkMasksTheAliasInThePlanOfAView() {
    server.answer(ok(events(1)));
    String create =
        """
        CREATE TEMPORARY VIEW proxied USING mixpanel OPTIONS (base_url '%s', oauth_token 't',
          project_id '1', from_date '2026-01-01', to_date '2026-01-01', proxy_url '%s')""";

    Dataset<Row> creation = Sparks.spark().sql(create.formatted(server.url(), proxy.url()));
    Dataset<Row> read = Sparks.spark().table("proxied");

    assertThat(read.count()).isOne();
    assertThat(proxy.requests()).hasSize(1);
    assertThat(plan(creation) + plan(read)).doesNotContain(PASSWORD);
    Sparks.spark().catalog().dropTempView("proxied");
  }

  @Test
  void plainHttpGoesThroughTheProxy() throws IOException {
    plain.answer(Exports.reply(events(1)));
    try (LoopbackProxy forPlain = new LoopbackProxy(URI.create(plain.url()).getPort())) {
      assertThat(plain.readDay().option("proxy", forPlain.url()).load().count()).isOne();
      assertThat(forPlain.requests()).singleElement().asString().startsWith("GET " + plain.url());
    }
  }

  @Test
  void aProxysErrorPageCannotEchoItsLogin() throws IOException {
    try (LoopbackProxy forPlain = new LoopbackProxy(URI.create(plain.url()).getPort())) {
      DataFrameReader read = plain.readDay().option("proxy", forPlain.url());
      forPlain.refuseWith(403);

      assertThat(failureWithoutPassword(() -> read.load().count())).hasMessageContaining("Blocked");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "https, '', A login is required",
    "http, '', A login is required",
    "https, ann:hunter2@, The user and password were refused",
    "http, ann:hunter2@, The user and password were refused"
  })
  void a407FailsAtOnce(String scheme, String login, String problem) {
    DataFrameReader read =
        day(scheme + "://127.0.0.1:" + server.port()).option("proxy", login + proxy.address());

    assertThat(failureWithoutPassword(() -> read.load().count()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll(
            problem + " (HTTP 407) by the proxy " + proxy.address() + " (from the option 'proxy')",
            "http://user:password@host:port");
    assertThat(proxy.requests()).hasSize(1);
  }

  @Test
  void aForbiddenTunnelFailsAtOnce() {
    DataFrameReader read = day(server.url()).option("proxy", proxy.url()).option("max_retries", 1);
    proxy.refuseWith(403);

    assertThat(failureWithoutPassword(() -> read.load().count()))
        .hasMessageContaining("A tunnel to 127.0.0.1 was refused (HTTP 403) by the proxy");
    assertThat(proxy.requests()).hasSize(1);
  }

  @Test
  void aFailingTunnelIsRetried() {
    DataFrameReader read = day(server.url()).option("proxy", proxy.url()).option("max_retries", 1);
    proxy.refuseWith(502);

    assertThat(failureWithoutPassword(() -> read.load().count()))
        .hasMessageContainingAll("2 attempts: cannot connect through the proxy", "502")
        .hasMessageNotContaining("ask for less");
    assertThat(proxy.requests()).hasSize(2);
  }

  @Test
  void anUntrustedCertificateFailsAtOnceUntilATrustStoreIsNamed() throws Exception {
    jvm.clear("javax.net.ssl.trustStore");
    jvm.clear("javax.net.ssl.trustStorePassword");

    assertThat(failureOf(() -> day(server.url()).load().count()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("does not trust the certificate", "docs/guide/proxies.md");
    assertThat(logs.lines()).noneMatch(line -> line.contains("Retry"));
    assertThat(server.requests()).isEmpty();

    TlsServer.trust(home.resolve("trust.p12"), jvm);
    assertThat(day(server.url()).load().count()).isZero();
  }

  @Test
  void aCertificateForAnotherHostFailsAtOnce() {
    assertThat(
            failureOf(() -> day("https://127.0.0.2").option("proxy", proxy.url()).load().count()))
        .hasMessageContaining("does not trust the certificate shown for 127.0.0.2");
    assertThat(proxy.requests()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "wrong"})
  void aTrustStoreThatDoesNotOpenIsNamed(String password) {
    jvm.set("javax.net.ssl.trustStorePassword", password);

    assertThat(failureOf(() -> day(server.url()).load().count()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("javax.net.ssl.trustStorePassword");
  }

  @Test
  void aBrowserLoginAndARenewalFollowTheVariable() throws IOException {
    server.answer(ANY_ACCOUNT_REPLY);
    Accounts accounts = Accounts.withEnvironment(variables(proxy.url()));
    Configs.logIn(home, Duration.ZERO);

    accounts.token("me");
    Files.delete(home.resolve(".mp/oauth/client_us.json"));
    accounts.login(Logins.browser("code=c&state=STATE"));

    assertThat(server.requests())
        .map(RecordedRequest::getTarget)
        .containsExactly("/oauth/token/", "/oauth/mcp/register/", "/oauth/token/", "/api/app/me");
    assertThat(proxy.requests()).containsOnly(TUNNEL);
  }

  @Test
  void aRenewalForAReadFollowsItsOption() {
    server.answer(ANY_ACCOUNT_REPLY, ok(events(1)));
    Configs.logIn(home, Duration.ZERO);
    Map<String, String> options =
        Map.of(
            "account", "me", "base_url", server.url(), "proxy", proxy.url(), "from_date", "today");

    Sparks.spark().read().format("mixpanel").options(options).load().count();

    assertThat(server.requests().get(0).getTarget()).isEqualTo("/oauth/token/");
    assertThat(proxy.requests()).hasSameSizeAs(server.requests()).hasSize(2);
  }

  @Test
  void a407EndsALoginARenewalAndACheckWithItsOwnAdvice() {
    Map<String, String> variables = variables("ann:hunter2@" + proxy.address());
    Accounts accounts = Accounts.withEnvironment(variables);
    Configs.logIn(home, Duration.ZERO);
    LocalDate day = LocalDate.of(2026, 1, 1);

    List.<Runnable>of(
            () -> accounts.login(Login.serviceAccount("sa", "s3cret")),
            () -> accounts.token("me"),
            () -> new ProjectCheck(sessions(variables), ZoneOffset.UTC).run(day, day.plusDays(2)))
        .forEach(
            action ->
                assertThat(failureWithoutPassword(action))
                    .isInstanceOf(ConfigException.class)
                    .hasMessageContainingAll("HTTP 407", "(from HTTPS_PROXY)"));
    assertThat(proxy.requests()).containsExactly(TUNNEL, TUNNEL, TUNNEL);
  }

  @Test
  void aTaskCarriesTheDriversJvmSettings() {
    server.answer(ANY_ACCOUNT_REPLY);
    home.write(Configs.FILE, Configs.USUAL);
    jvm.set("https.proxyHost", "127.0.0.1");
    jvm.set("https.proxyPort", proxy.port());
    jvm.set("https.proxyUser", LoopbackProxy.USER);
    jvm.set("https.proxyPassword", LoopbackProxy.PASSWORD);
    Connection ofTask = SerializationUtils.clone(sessions(variables("")).connection(Options.NONE));
    jvm.clear("https.proxyHost");
    jvm.clear("https.proxyPassword");
    assertThat(ofTask.route(ApiFamily.APP).proxy()).hasToString(proxy.address());

    new MixpanelClient(ofTask, new RequestContext(warning -> {}))
        .fetchJson(ApiRequest.get("The look-up", ApiFamily.APP, "/me"));

    assertThat(proxy.requests()).containsExactly(TUNNEL);
    assertThat(ofTask.toString()).doesNotContain(PASSWORD);
  }

  private Map<String, String> variables(String proxyUrl) {
    return home.environment("MP_API_BASE_URL", BEHIND_PROXY, "HTTPS_PROXY", proxyUrl);
  }

  private static SessionResolver sessions(Map<String, String> variables) {
    return new SessionResolver(new Environment(variables), Selection.NONE);
  }

  private static DataFrameReader day(String url) {
    return MockMixpanel.readerFor(url)
        .option("from_date", "2026-01-01")
        .option("to_date", "2026-01-01");
  }

  private static MixpanelException failureWithoutPassword(Runnable action) {
    MixpanelException failure = failureOf(action);
    assertThat(ExceptionUtils.getStackTrace(failure)).doesNotContain(PASSWORD);
    return failure;
  }
}
