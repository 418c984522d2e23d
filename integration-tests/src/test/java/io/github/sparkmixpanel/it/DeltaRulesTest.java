package io.github.sparkmixpanel.it;

import org.junit.jupiter.api.Tag;

/** Delta Lake takes seconds for each commit, so only -Plake-all runs this. */
@Tag("slow")
class DeltaRulesTest extends SyncContract {
  @Override
  Copy.Kind kind() {
    return Copy.Kind.DELTA;
  }
}
