package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import io.github.sparkmixpanel.support.json.LineFramer;
import java.io.InputStream;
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

  RecordParser<ExportedEvent> parserOfReply(InputStream body, String source) {
    EnvelopeReader reader = newReader();
    return new RecordParser<>(
        new LineFramer(body),
        line -> ExportedEvent.of(reader.read(line)),
        malformedLines,
        () -> RecordParser.Body.REPLY,
        source);
  }

  public EnvelopeReader newReader() {
    return new EnvelopeReader("event", "properties", pickedProperties());
  }
}
