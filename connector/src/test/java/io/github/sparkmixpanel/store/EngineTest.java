package io.github.sparkmixpanel.store;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.ConfigException;
import org.junit.jupiter.api.Test;

class EngineTest {
  @Test
  void aDriverBefore2IsRefusedByName() {
    assertThatThrownBy(() -> DuckDbEngine.requireVersion2("v1.4.1"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("v1.4.1", "duckdb_jdbc:2.0.0.1");
    assertThatCode(() -> DuckDbEngine.requireVersion2("v10.0.0")).doesNotThrowAnyException();
  }
}
