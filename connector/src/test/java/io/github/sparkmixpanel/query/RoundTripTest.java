package io.github.sparkmixpanel.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.support.json.Json;
import java.io.IOException;
import java.util.List;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RoundTripTest {
  @net.jqwik.api.Property(tries = 2000, seed = "5")
  void aBuiltQueryComesBackFromItsOptions(@ForAll long seed) {
    Query<?> built = new RandomQueries(seed).query();

    assertThat(Query.fromOptions(built.toOptions())).isEqualTo(built);
    assertThat(Json.parse(built.toBookmarkJson()).isObject()).isTrue();
  }

  @ParameterizedTest
  @MethodSource
  void parsedOptionsKeepTheirRequest(ConformanceCase given) {
    Query<?> parsed = Query.fromOptions(given.options());

    assertThat(Query.fromOptions(parsed.toOptions())).isEqualTo(parsed);
    ConformanceCase.assertSameJson(
        Json.parse(parsed.toBookmarkJson()), given.json().at("/body/bookmark"));
  }

  static List<ConformanceCase> parsedOptionsKeepTheirRequest() throws IOException {
    return ConformanceCase.in("requests.jsonl");
  }

  @Test
  void textThatAnOptionWouldTrimIsKept() {
    FunnelQuery funnel = FunnelQuery.of("a", "b").math(FunnelQuery.Measure.MAX, " [padded] ");

    assertThat(funnel.toBookmarkJson()).contains("\" [padded] \"");
  }
}
