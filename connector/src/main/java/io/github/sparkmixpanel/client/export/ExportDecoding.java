package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * How the lines of an export are decoded.
 *
 * @param extraProperties the properties to pick out for typed columns
 */
public record ExportDecoding(MalformedLines malformedLines, List<String> extraProperties)
    implements Serializable {

  /** Returns the names in the order of {@link Envelope#picked}. */
  public List<String> pickedProperties() {
    return Stream.concat(ExportedEvent.CORE_PROPERTIES.stream(), extraProperties.stream())
        .distinct()
        .toList();
  }

  EnvelopeReader newReader() {
    return new EnvelopeReader("event", "properties", pickedProperties());
  }
}
