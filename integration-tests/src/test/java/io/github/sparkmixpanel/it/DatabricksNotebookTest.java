package io.github.sparkmixpanel.it;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** The notebook cannot run here, so its options are read out of its text. */
class DatabricksNotebookTest {
  /** The second group is the value, if that is a literal. */
  private static final Pattern OPTION =
      Pattern.compile("\\.option\\(\"([^\"]*)\", (?:\"([^\"]*)\"\\))?");

  private final String notebook;

  DatabricksNotebookTest() throws IOException {
    notebook = Files.readString(Build.ROOT.resolve("spark-examples/notebooks/databricks.py"));
  }

  @Test
  void isInSourceFormatAndNamesTheTestedDriver() throws Exception {
    String driver = Build.duckDbJar().getParent().getFileName().toString();

    assertThat(notebook)
        .startsWith("# Databricks notebook source")
        .contains("org.duckdb:duckdb_jdbc:" + driver)
        // The tests below would not see these.
        .doesNotContainPattern("\\.options\\((?!\\*\\*credentials)")
        .doesNotContain(".option('", ".format('");
  }

  @Test
  void itsSettingsAreConnectionOptionsAndNoSecrets() {
    Pattern setting = Pattern.compile(Pattern.quote(Options.SESSION_PREFIX) + "(\\w+)");

    assertThat(setting.matcher(notebook).results().map(match -> match.group(1)))
        .isNotEmpty()
        .isSubsetOf(
            ConnectionOptions.GROUP.options().stream()
                .filter(option -> !option.isSecret())
                .map(Option::name)
                .toList());
  }

  /** A load checks every name and value against the declarations. */
  @Test
  void eachOfItsReadsLoads() throws IOException {
    try (Sandbox sandbox = Sandbox.builder().start()) {
      SparkSession spark = LocalSpark.sessionFor(sandbox);

      assertThat(optionsOfEach("mixpanel"))
          .hasSize(4)
          .allSatisfy(
              options ->
                  assertThat(spark.read().format("mixpanel").options(options).load().columns())
                      .isNotEmpty());
    }
  }

  @Test
  void itsWriteHasDeclaredOptions() {
    assertThat(optionsOfEach("duckdb"))
        .singleElement()
        .extracting(
            options -> new RawOptions(options, Map.of()).checkDuckDb().get(DuckDbOptions.TABLE))
        .isEqualTo("events");
  }

  private List<Map<String, String>> optionsOfEach(String format) {
    return Pattern.compile("(?s)\\.format\\(\"" + format + "\"\\).*?\\.(load|save)\\(\\)")
        .matcher(notebook)
        .results()
        .map(chain -> optionsIn(chain.group()))
        .toList();
  }

  private static Map<String, String> optionsIn(String chain) {
    return OPTION
        .matcher(chain)
        .results()
        .collect(
            toMap(
                match -> match.group(1), match -> requireNonNullElse(match.group(2), "variable")));
  }
}
