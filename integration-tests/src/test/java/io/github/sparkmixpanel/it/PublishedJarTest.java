package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What users download: the jar and its POM. */
class PublishedJarTest {
  private static final String OWN = "io/github/sparkmixpanel/";
  private static final String BUNDLED = OWN + "shaded/";

  @AutoClose private final ZipFile jar;
  private final List<String> entries;

  PublishedJarTest() throws IOException {
    jar = new ZipFile(Build.CONNECTOR_JAR.toFile());
    entries = jar.stream().map(ZipEntry::getName).toList();
  }

  @Test
  void staysUnderTenMegabytes() throws IOException {
    assertThat(Files.size(Build.CONNECTOR_JAR)).isLessThan(10_000_000);
  }

  @Test
  void noClassCanClashWithAClustersOwn() {
    assertThat(entries)
        .filteredOn(name -> name.endsWith(".class"))
        .isNotEmpty()
        .allMatch(name -> name.startsWith(OWN));
  }

  @Test
  void theOnlyServiceOfferedToOthersIsSparksDataSource() {
    assertThat(entries)
        .filteredOn(name -> name.matches("META-INF/services/(?!io.github.sparkmixpanel).+"))
        .containsExactly("META-INF/services/org.apache.spark.sql.sources.DataSourceRegister");
  }

  @Test
  void theNoticesNameExactlyTheBundledLibraries() throws IOException {
    List<String> bundled =
        entries.stream()
            .filter(name -> name.startsWith(BUNDLED) && name.endsWith(".class"))
            .map(name -> name.substring(0, name.indexOf('/', BUNDLED.length())).replace('/', '.'))
            .distinct()
            .toList();

    assertThat(find("Package: (\\S+)\\s+License: ", notices()))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(bundled);
  }

  @Test
  void theNoticesNameExactlyTheLicenceFiles() throws IOException {
    assertThat(entries)
        .filteredOn(name -> name.matches(".*(LICENSE|NOTICE).*"))
        .map(name -> name.replace("META-INF/", ""))
        .hasSameElementsAs(find("([\\w-]*LICENSE|NOTICE)", notices()));
  }

  @Test
  void thePomStandsAloneAndBringsOnlyDuckDb() throws IOException {
    String pom = Files.readString(Build.CONNECTOR_JAR.resolveSibling("published-pom.xml"));

    assertThat(pom)
        .doesNotContain("<parent>", "<repositories>", "${")
        .contains("<name>", "<description>", "<license>");
    assertThat(find("(?s)<dependency>(.*?)</dependency>", pom))
        .filteredOn(dependency -> !dependency.contains("<scope>provided</scope>"))
        .singleElement()
        .asString()
        .contains("duckdb_jdbc", "<version>");
  }

  private String notices() throws IOException {
    return new String(
        jar.getInputStream(jar.getEntry("META-INF/THIRD-PARTY")).readAllBytes(), UTF_8);
  }

  private static List<String> find(String group, String text) {
    return Pattern.compile(group).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
