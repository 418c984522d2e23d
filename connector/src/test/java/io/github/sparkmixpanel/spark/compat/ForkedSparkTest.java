package io.github.sparkmixpanel.spark.compat;

import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.testing.DuckDbFiles;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.TempHome;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the connector as on a fork of Spark, by hiding one of Spark's classes from it alone. */
class ForkedSparkTest {
  private static final String CONNECTOR = "io.github.sparkmixpanel";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();

  @BeforeEach
  void serve() {
    mixpanel.answer(Exports.reply(Exports.events(1, 1, 2)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SQLExecution",
        "LogicalPlan",
        "DataSourceV2Relation",
        "QueryPlanningTracker",
        "Utils",
        "SessionState"
      })
  void publicApiStandsInForAnInternal(String hidden) {
    Path file = home.resolve("t.db");

    without(hidden, () -> write().save(file.toString()));

    assertThat(DuckDbFiles.query(file, "SELECT insert_id FROM t ORDER BY 1"))
        .containsExactly("i1", "i2");
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void whatHasNoStandInFailsPlainlyBeforeAnyRequest() {
    assertThatThrownBy(
            () -> without("ParquetFileFormat", () -> write().save(home.resolve("t.db").toString())))
        .hasMessageContainingAll(
            "This build of Spark lacks", "writing to DuckDB", "Write Parquet instead");
    assertThatThrownBy(() -> without("LogicalPlan", () -> write().save()))
        .hasMessageContaining("Option 'path' is missing");
    assertThat(mixpanel.requests()).isEmpty();
  }

  private DataFrameWriter<Row> write() {
    return mixpanel.readDay().load().write().format("duckdb").option("table", "t");
  }

  private static void without(String hidden, Runnable action) {
    spark();
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    thread.setContextClassLoader(new Fork(hidden, usual));
    try {
      action.run();
    } finally {
      thread.setContextClassLoader(usual);
    }
  }

  /** Loads the connector anew. Spark looks providers up through the thread's class loader. */
  private static final class Fork extends ClassLoader {
    private final String hidden;

    Fork(String hidden, ClassLoader parent) {
      super(parent);
      this.hidden = hidden;
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      if (name.startsWith("org.apache.spark") && name.endsWith("." + hidden)) {
        throw new ClassNotFoundException(name);
      }
      if (!name.startsWith(CONNECTOR)) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded == null ? define(name) : loaded;
    }

    private Class<?> define(String name) throws ClassNotFoundException {
      try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
        if (in == null) {
          throw new ClassNotFoundException(name);
        }
        byte[] bytes = in.readAllBytes();
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }
}
