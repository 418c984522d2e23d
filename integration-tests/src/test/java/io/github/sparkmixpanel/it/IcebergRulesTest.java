package io.github.sparkmixpanel.it;

import org.junit.jupiter.api.Tag;

@Tag("lake")
class IcebergRulesTest extends SyncContract {
  @Override
  Copy.Kind kind() {
    return Copy.Kind.ICEBERG;
  }
}
