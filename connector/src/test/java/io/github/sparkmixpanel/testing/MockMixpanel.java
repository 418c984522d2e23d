package io.github.sparkmixpanel.testing;

import static com.github.tomakehurst.wiremock.client.WireMock.any;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.extension.ResponseDefinitionTransformerV2;
import com.github.tomakehurst.wiremock.http.ResponseDefinition;
import com.github.tomakehurst.wiremock.stubbing.ServeEvent;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.spark.sql.DataFrameReader;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** WireMock on loopback, answering as each test scripts it. */
public final class MockMixpanel implements BeforeEachCallback, AfterEachCallback {
  public static final String SECRET = "s3cret-Value";

  // A project for each test keeps one test's pacing from slowing the next.
  private static final AtomicLong PROJECTS = new AtomicLong(1000);

  private final long project = PROJECTS.incrementAndGet();
  private final List<LoggedRequest> requests = new CopyOnWriteArrayList<>();
  private volatile Function<LoggedRequest, ResponseDefinitionBuilder> answer = request -> ok("");
  private WireMockServer server;

  /** Starts a read that points here. */
  public static DataFrameReader readerFor(String baseUrl) {
    return Sparks.spark()
        .read()
        .format("mixpanel")
        .options(optionsFor(baseUrl, PROJECTS.incrementAndGet()));
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    server =
        new WireMockServer(
            options()
                .bindAddress("127.0.0.1")
                .dynamicPort()
                .gzipDisabled(true)
                .disableRequestJournal()
                .templatingEnabled(false)
                .extensions(new Script()));
    server.start();
    server.stubFor(any(anyUrl()));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    server.stop();
  }

  public String url() {
    return "http://127.0.0.1:" + server.port();
  }

  public long project() {
    return project;
  }

  public Map<String, String> connection() {
    return optionsFor(url(), project);
  }

  /** Returns the options of a read that points here, as the connector has checked them. */
  public Options checkedOptions(Map<String, String> more) {
    return new RawOptions(RawOptions.overlay(connection(), more), Map.of()).checkConnection();
  }

  /** Returns a client that points here, for tests without Spark. */
  public MixpanelClient client(Map<String, String> more) {
    return new MixpanelClient(
        SessionResolver.system().connection(checkedOptions(more)), RequestContexts.onDriver());
  }

  public DataFrameReader read() {
    return Sparks.spark().read().format("mixpanel").options(connection());
  }

  /** Starts a read of 1 January 2026. */
  public DataFrameReader readDay() {
    return read().option("from_date", "2026-01-01").option("to_date", "2026-01-01");
  }

  public void answer(Function<LoggedRequest, ResponseDefinitionBuilder> newAnswer) {
    answer = newAnswer;
  }

  /** Gives these replies in turn, and the last one ever after. */
  public void answer(ResponseDefinitionBuilder... replies) {
    AtomicInteger turn = new AtomicInteger();
    answer(request -> replies[Math.min(turn.getAndIncrement(), replies.length - 1)]);
  }

  public List<LoggedRequest> requests() {
    return List.copyOf(requests);
  }

  /** Returns a URL parameter of every request so far; null where it was absent. */
  public List<String> parameters(String name) {
    return requests.stream().map(request -> parameter(request, name)).toList();
  }

  public static String parameter(LoggedRequest request, String name) {
    return request.getQueryParams().containsKey(name)
        ? request.queryParameter(name).firstValue()
        : null;
  }

  /** Returns a form field of every request so far; null where it was absent. */
  public List<String> fields(String name) {
    return requests.stream().map(request -> field(request, name)).toList();
  }

  public static String field(LoggedRequest request, String name) {
    return Arrays.stream(request.getBodyAsString().split("&"))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst()
        .orElse(null);
  }

  private static Map<String, String> optionsFor(String baseUrl, long project) {
    return Map.of(
        "base_url", baseUrl, "username", "sa.user", "secret", SECRET, "project_id", "" + project);
  }

  private final class Script implements ResponseDefinitionTransformerV2 {
    @Override
    public ResponseDefinition transform(ServeEvent event) {
      requests.add(event.getRequest());
      return answer.apply(event.getRequest()).build();
    }

    @Override
    public String getName() {
      return "script";
    }
  }
}
