package io.github.sparkmixpanel.export;

import io.github.sparkmixpanel.json.EnvelopeReader;
import io.github.sparkmixpanel.option.EventOptions.MalformedLines;
import java.io.Serializable;

/** How the lines of an export are decoded. */
public record Decoding(MalformedLines malformedLines) implements Serializable {
  EnvelopeReader newReader() {
    return new EnvelopeReader("event", "properties", Event.CORE_PROPERTIES);
  }
}
