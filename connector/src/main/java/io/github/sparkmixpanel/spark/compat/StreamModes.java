package io.github.sparkmixpanel.spark.compat;

import java.util.function.Supplier;
import org.apache.spark.sql.connector.write.SupportsTruncate;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.internal.connector.SupportsStreamingUpdateAsAppend;

/**
 * Tells Spark which output modes a streaming write takes. The mark for {@code update} is internal.
 */
public final class StreamModes {
  private StreamModes() {}

  /** The supplier gives the failure for the mode {@code complete}. */
  public static WriteBuilder builderOf(
      Write write, boolean takesUpdates, Supplier<RuntimeException> ofComplete) {
    Appending plain = new Appending(write, ofComplete);
    return takesUpdates ? Internals.orElse(() -> Updating.of(plain), () -> plain) : plain;
  }

  private static class Appending implements SupportsTruncate {
    private final Write write;
    private final Supplier<RuntimeException> ofComplete;

    Appending(Write write, Supplier<RuntimeException> ofComplete) {
      this.write = write;
      this.ofComplete = ofComplete;
    }

    @Override
    public Write build() {
      return write;
    }

    @Override
    public WriteBuilder truncate() {
      throw ofComplete.get();
    }
  }

  private static final class Updating extends Appending implements SupportsStreamingUpdateAsAppend {
    private Updating(Appending plain) {
      super(plain.write, plain.ofComplete);
    }

    static WriteBuilder of(Appending plain) {
      return new Updating(plain);
    }
  }
}
