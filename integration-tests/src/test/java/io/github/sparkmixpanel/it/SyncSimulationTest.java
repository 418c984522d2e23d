package io.github.sparkmixpanel.it;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * With {@code -Dsoak=nights}, DuckDB gets 400 nights and 10,000 faults, and each lake 40 and 200.
 */
class SyncSimulationTest {
  @TempDir Path home;

  @Test
  void inDuckDb() throws Exception {
    simulate(Copy.Kind.DUCKDB, isSoak() ? 400 : 16, isSoak() ? 10_000 : 20);
  }

  @Test
  @Tag("lake")
  void inDelta() throws Exception {
    simulate(Copy.Kind.DELTA, isSoak() ? 40 : 8, isSoak() ? 200 : 2);
  }

  @Test
  @Tag("lake")
  void inIceberg() throws Exception {
    simulate(Copy.Kind.ICEBERG, isSoak() ? 40 : 8, isSoak() ? 200 : 6);
  }

  private void simulate(Copy.Kind kind, int nights, int faults) throws Exception {
    SyncSimulation simulation = new SyncSimulation(Copy.in(home, kind));
    System.out.println(simulation.run(nights, faults, Math.max(1, nights / 20)));
  }

  private static boolean isSoak() {
    return "nights".equals(System.getProperty("soak"));
  }
}
