package io.github.sparkmixpanel.surface;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.CommandSurface;
import io.github.sparkmixpanel.spark.scan.Metrics;
import io.github.sparkmixpanel.testing.TempHome;
import java.io.IOException;
import java.lang.reflect.Modifier;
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
    String surface =
        HEADER
            + section("Options", FormatSurface.options())
            + section("Columns", FormatSurface.columns())
            + section(
                "Metrics",
                Stream.of(Metrics.supported())
                    .map(metric -> metric.name() + " " + metric.getClass().getName()))
            + section("Commands", CommandSurface.flags())
            + section("Exit codes", CommandSurface.exitCodes())
            + section(
                "Classes",
                signatures().filter(PublicSurfaceTest::isUsable).map(PublicSurfaceTest::shortened));
    if (System.getProperty("rewrite") != null) {
      Files.writeString(FILE, surface);
    }

    assertThat(FILE).as(HEADER).usingCharset("UTF-8").hasContent(surface);
  }

  /** That covers the bundled libraries too, whose packages are different in the jar. */
  @Test
  void noSignatureNamesAnInternalPublicType() {
    assertThat(signatures()).isNotEmpty().filteredOn(PublicSurfaceTest::leaks).isEmpty();
  }

  @Test
  void aLeakWouldBeNoticed() {
    assertThat(leaks("java.util.List<io.github.sparkmixpanel.query.QueryKind> kinds()")).isTrue();
    assertThat(leaks("void use(io.github.sparkmixpanel.option.Options$Layer)")).isTrue();
    assertThat(leaks("tools.jackson.databind.JsonNode json()")).isTrue();
  }

  private static Stream<String> signatures() {
    return PublicClasses.ALL.stream().flatMap(PublicClasses::signatures);
  }

  /** A record's constructor and accessors are public even if users cannot name their types. */
  private static boolean isUsable(String signature) {
    return typesIn(signature).allMatch(type -> Modifier.isPublic(type.getModifiers()));
  }

  private static boolean leaks(String signature) {
    return typesIn(signature)
        .anyMatch(
            type -> Modifier.isPublic(type.getModifiers()) && !PublicClasses.ALL.contains(type));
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
