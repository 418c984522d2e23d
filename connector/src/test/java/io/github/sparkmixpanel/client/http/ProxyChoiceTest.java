package io.github.sparkmixpanel.client.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.client.proxy.ProxyRoute;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.ProxyServer;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.testing.SystemProperties;
import java.net.Proxy;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing here opens a connection or looks up a name. */
class ProxyChoiceTest {
  private static final String EXPORT = "https://data.mixpanel.com";

  @RegisterExtension final SystemProperties jvm = new SystemProperties();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          http://gate.corp:3128        | gate.corp:3128 | ''     | ''
          HTTP://gate.corp:3128/       | gate.corp:3128 | ''     | ''
          gate_1:8080                  | gate_1:8080    | ''     | ''
          http://gate                  | gate:80        | ''     | ''
          http://[::1]:3128            | [::1]:3128     | ''     | ''
          ann:pw@gate:1                | gate:1         | ann    | pw
          http://token@gate:1          | gate:1         | token  | ''
          http://a%40b:c%3A+%25@gate:1 | gate:1         | a@b    | c:+%
          http://a@b:1/c@d#@gate:1     | gate:1         | a@b    | 1/c@d#
          None                         | none           | ''     | ''
          """)
  void readsTheUsualForms(String text, String address, String user, String password) {
    ProxyServer proxy = proxyFor(EXPORT, Map.of(), Map.of("HTTPS_PROXY", text));

    assertThat(List.of(proxy.toString(), proxy.user(), proxy.password()))
        .containsExactly(address, user, password);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://ann:hunter2",
        "http://ann:hunter2@",
        "ann:hunter2%zz@gate:1",
        "http://ann:hunter2@gate:0",
        "http://ann:hunter2@gate:99999",
        "http://ann:hunter2@gate:1/proxy.pac",
        "http://ann:hunter2\n@gate:1",
        "http://gate:1@ann:hunter2",
        "https://ann:hunter2@gate:1",
        "socks5://ann:hunter2@gate:1"
      })
  void aMalformedValueIsNamedButNotShown(String text) {
    assertThatThrownBy(() -> proxyFor(EXPORT, Map.of("proxy", text), Map.of()))
        .isInstanceOf(ConfigException.class)
        .hasMessageStartingWith("Option 'proxy' is (hidden): ")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
    assertThatThrownBy(() -> proxyFor(EXPORT, Map.of(), Map.of("https_proxy", text)))
        .hasMessageStartingWith("The variable https_proxy is (hidden): ")
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          *                             | data.mixpanel.com | true
          mixpanel.com                  | data.mixpanel.com | true
          .mixpanel.com                 | mixpanel.com      | true
          *.MIXPANEL.com.               | data.mixpanel.com | true
          a.corp, b.corp mixpanel.com,  | mixpanel.com      | true
          mixpanel.com:443              | data.mixpanel.com | true
          mixpanel.com:8443             | data.mixpanel.com | false
          gateway:8443                  | gateway:8443      | true
          panel.com                     | data.mixpanel.com | false
          data.mixpanel.com             | mixpanel.com      | false
          ,.,<local>,10.0.0.0/8,::1     | mixpanel.com      | false
          192.0.2.7                     | 192.0.2.7         | true
          2.7                           | 192.0.2.7         | false
          192.0.2.0/29                  | 192.0.2.7         | true
          192.0.2.0/29                  | 192.0.2.8         | false
          2001:db8::1                   | [2001:db8::1]     | true
          [2001:db8::1]:443             | [2001:db8::1]     | true
          """)
  void noProxyExemptsHosts(String list, String host, boolean exempt) {
    for (String variable : List.of("NO_PROXY", "no_proxy")) {
      assertThat(
              proxyFor("https://" + host, Map.of(), Map.of("HTTPS_PROXY", "a:1", variable, list)))
          .hasToString(exempt ? "none" : "a:1");
    }
  }

  @Test
  void theOptionBeatsTheVariablesWhichBeatTheJvm() {
    assertThat(proxyFor(EXPORT, Map.of(), Map.of())).hasToString("none");
    jvm.set("https.proxyHost", "jvm");
    jvm.set("https.proxyPort", 4);
    Map<String, String> both = Map.of("https_proxy", "lower:2", "HTTPS_PROXY", "upper:3");
    Map<String, String> exempt = Map.of("HTTPS_PROXY", "not even valid", "NO_PROXY", "*");

    assertThat(proxyFor(EXPORT, Map.of("proxy", "option:1"), exempt)).hasToString("option:1");
    assertThat(proxyFor(EXPORT, Map.of("proxy", "none"), both)).hasToString("none");
    assertThat(proxyFor(EXPORT, Map.of(), both)).hasToString("lower:2");
    assertThat(proxyFor(EXPORT, Map.of(), exempt)).hasToString("none");
    assertThat(proxyFor(EXPORT, Map.of(), Map.of("HTTPS_PROXY", "", "NO_PROXY", "*")))
        .hasToString("jvm:4");
    jvm.set("http.nonProxyHosts", "*.mixpanel.com");
    assertThat(proxyFor(EXPORT, Map.of(), Map.of())).hasToString("none");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http://localhost:1", "https://127.0.0.2:1", "https://[::1]:1"})
  void loopbackIsProxiedOnlyByTheOption(String url) {
    jvm.set("http.proxyHost", "jvm");
    jvm.set("https.proxyHost", "jvm");
    jvm.set("http.nonProxyHosts", "");

    assertThat(proxyFor(url, Map.of(), Map.of())).hasToString("none");
    assertThat(proxyFor(url, Map.of(), Map.of("HTTPS_PROXY", "a:1"))).hasToString("none");
    assertThat(proxyFor(url, Map.of("proxy", "a:1"), Map.of())).hasToString("a:1");
  }

  @Test
  void eachOfMixpanelsHostsHasItsOwnRoute() {
    Environment variables =
        new Environment(Map.of("HTTPS_PROXY", "a:1", "NO_PROXY", "data-eu.mixpanel.com"));

    assertThat(ProxyChoice.of(variables).routes(Region.EU, new Endpoints(null, null)))
        .allSatisfy(
            (family, route) ->
                assertThat(route.proxy()).hasToString(family == ApiFamily.EXPORT ? "none" : "a:1"));
  }

  @Test
  void anExecutorsJvmSettingsOverrideOnlyThoseOfTheDriver() {
    ProxyRoute noSetting = route(EXPORT, Map.of(), Map.of());
    ProxyRoute ofOption = route(EXPORT, Map.of("proxy", "none"), Map.of());
    jvm.set("socksProxyHost", "executor");

    assertThat(noSetting.inThisJvm(URI.create(EXPORT)).proxy())
        .isEqualTo(new ProxyServer(Proxy.Type.SOCKS, "executor", 1080, "", ""));
    assertThat(ofOption.inThisJvm(URI.create(EXPORT))).isEqualTo(ofOption);
  }

  private static ProxyServer proxyFor(
      String url, Map<String, String> options, Map<String, String> variables) {
    return route(url, options, variables).proxy();
  }

  private static ProxyRoute route(
      String url, Map<String, String> options, Map<String, String> variables) {
    return new ProxyChoice(
            Options.of(List.of(ConnectionOptions.PROXY), options, Map.of()),
            new Environment(variables))
        .route(ApiFamily.EXPORT, Region.US, URI.create(url));
  }
}
