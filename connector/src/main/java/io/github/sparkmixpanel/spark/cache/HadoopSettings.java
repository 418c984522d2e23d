package io.github.sparkmixpanel.spark.cache;

import io.github.sparkmixpanel.spark.scan.SparkSettings;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** The session's Hadoop settings. All are equal, as they do not change which rows are read. */
record HadoopSettings(SerializableConfiguration wrapped) implements Serializable {
  static HadoopSettings ofSession() {
    return new HadoopSettings(new SerializableConfiguration(SparkSettings.hadoop()));
  }

  Configuration value() {
    return wrapped.value();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HadoopSettings;
  }

  @Override
  public int hashCode() {
    return 0;
  }
}
