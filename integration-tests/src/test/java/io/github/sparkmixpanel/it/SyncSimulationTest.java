package io.github.sparkmixpanel.it;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Run with {@code -Dsoak=nights}, each kind of table gets a third of 10,000 faults in 400 nights.
 */
class SyncSimulationTest {
  @TempDir Path home;

  @Test
  void inDuckDb() throws Exception {
    simulate(Copy.Kind.DUCKDB, 30, 40);
  }

  @Test
  @Tag("lake")
  void inDelta() throws Exception {
    simulate(Copy.Kind.DELTA, 10, 20);
  }

  @Test
  @Tag("lake")
  void inIceberg() throws Exception {
    simulate(Copy.Kind.ICEBERG, 10, 20);
  }

  private void simulate(Copy.Kind kind, int nights, int faults) throws Exception {
    SyncSimulation simulation = new SyncSimulation(Copy.in(home, kind));
    System.out.println(
        "nights".equals(System.getProperty("soak"))
            ? simulation.run(400, 3334, 8)
            : simulation.run(nights, faults, 1));
  }
}
