package io.github.sparkmixpanel.support.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.sparkmixpanel.error.DataException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class FullDiskTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void theSystemsOwnErrorIsRecognisedInsideSparks() {
    Throwable full = catchThrowable(() -> Files.writeString(Path.of("/dev/full"), "rows"));

    assertThat(FullDisk.isCauseOf(new SparkException("Job aborted", full))).isTrue();
    assertThat(FullDisk.isCauseOf(new DataException("No space left on device"))).isFalse();
  }
}
