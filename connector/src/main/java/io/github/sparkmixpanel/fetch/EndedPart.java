package io.github.sparkmixpanel.fetch;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.MixpanelException;
import java.util.Optional;

/** How a request for some days ended, or the read of a page or of all profiles. */
public record EndedPart(
    String label, Optional<DateRange> days, Optional<MixpanelException> failure) {
  public static EndedPart succeeded(String label, Optional<DateRange> days) {
    return new EndedPart(label, days, Optional.empty());
  }

  /** Hears of each part as it ends, on the thread that started the run. */
  public interface Listener {
    void ended(EndedPart part, int done, int total);
  }
}
