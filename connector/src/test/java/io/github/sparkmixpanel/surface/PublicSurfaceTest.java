package io.github.sparkmixpanel.surface;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.CommandSurface;
import io.github.sparkmixpanel.spark.scan.Metrics;
import io.github.sparkmixpanel.spark.write.mixpanel.WriteMetrics;
import io.github.sparkmixpanel.testing.TempHome;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Makes every change to what users rely on show in the diff of one file. */
@ExtendWith(TempHome.class)
class PublicSurfaceTest {
  private static final Path FILE = Path.of("public-surface.txt");
  private static final String HEADER =
      """
      # What users may rely on. A line that changes or goes breaks somebody's job.
      # Rewrite: mvn test -pl connector -Dtest=PublicSurfaceTest -Drewrite
      """;
  private static final Pattern CLASS_NAME = Pattern.compile("([a-z]\\w*\\.)+[A-Z][\\w$]*");
  private static final Pattern OF_THE_PLATFORM =
      Pattern.compile("(java|scala|org\\.apache\\.spark)\\..*");

  @Test
  void theSurfaceIsAsPinned() throws IOException {
    String surface = surface();
    if (System.getProperty("rewrite") != null) {
      Files.writeString(FILE, surface);
    }

    assertThat(FILE).as(HEADER).usingCharset("UTF-8").hasContent(surface);
  }

  /** The released surface is frozen: no rewrite touches it, and nothing in it may go. */
  @Test
  void allThatWasReleasedIsStillThere() throws IOException {
    try (InputStream released = getClass().getResourceAsStream("/released-surface.txt")) {
      assertThat(SurfaceLines.missing(new String(released.readAllBytes(), UTF_8), surface()))
          .isEmpty();
    }
  }

  @Test
  void aLossWouldBeNoticed() {
    String released =
        "## Options\nresource a\n  mode: one of x, y\n  size = 1: a number\nresource b\n  size = 1: a number\n";

    assertThat(SurfaceLines.missing(released, released.replace("x, y", "x, y, z"))).isEmpty();
    assertThat(SurfaceLines.missing(released, released.replace("x, y", "x"))).hasSize(1);
    assertThat(SurfaceLines.missing(released, released.replaceFirst("size = 1", "size = 2")))
        .containsExactly("## Options > resource a > size = 1: a number");
  }

  /** That covers the bundled libraries too, whose packages are different in the jar. */
  @Test
  void noSignatureNamesAnInternalType() {
    assertThat(signatures()).isNotEmpty().filteredOn(PublicSurfaceTest::leaks).isEmpty();
  }

  @Test
  void aLeakWouldBeNoticed() {
    assertThat(leaks("java.util.List<io.github.sparkmixpanel.query.QueryKind> kinds()")).isTrue();
    assertThat(leaks("void use(io.github.sparkmixpanel.option.Options$Layer)")).isTrue();
    assertThat(leaks("tools.jackson.databind.JsonNode json()")).isTrue();
  }

  private static String surface() {
    return HEADER
        + section("Options", FormatSurface.options())
        + section("Columns", FormatSurface.columns())
        + section(
            "Metrics",
            Stream.concat(Stream.of(Metrics.supported()), Stream.of(WriteMetrics.supported()))
                .map(metric -> metric.name() + " " + metric.getClass().getName()))
        + section("Commands", CommandSurface.flags())
        + section("Exit codes", CommandSurface.exitCodes())
        + section("Classes", signatures().map(PublicSurfaceTest::shortened));
  }

  private static Stream<String> signatures() {
    return PublicClasses.ALL.stream().flatMap(PublicClasses::signatures);
  }

  private static boolean leaks(String signature) {
    return typesIn(signature).anyMatch(type -> !PublicClasses.ALL.contains(type));
  }

  private static Stream<Class<?>> typesIn(String signature) {
    return CLASS_NAME
        .matcher(signature)
        .results()
        .map(MatchResult::group)
        .filter(OF_THE_PLATFORM.asMatchPredicate().negate())
        .map(name -> Class.forName(PublicSurfaceTest.class.getModule(), name));
  }

  private static String shortened(String signature) {
    return signature
        .replace(PublicClasses.ROOT + ".", "")
        .replaceAll("java\\.(lang|util)\\.|public ", "");
  }

  private static String section(String title, Stream<String> lines) {
    return lines.collect(joining("\n", "\n## " + title + "\n", "\n"));
  }
}
