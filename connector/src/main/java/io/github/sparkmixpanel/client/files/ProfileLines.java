package io.github.sparkmixpanel.client.files;

import io.github.sparkmixpanel.client.export.RecordDecoder;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.json.Envelope;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Decodes a file's profiles: saved pages of the Engage API, their items, and a pipeline's people.
 */
public final class ProfileLines implements RecordDecoder<List<Envelope>> {
  private final EnvelopeReader ofApi;
  private final EnvelopeReader ofPipeline;
  private final String file;

  public ProfileLines(List<String> pickedProperties, String file) {
    this.file = file;
    ofApi = new EnvelopeReader("$distinct_id", "$properties", pickedProperties);
    ofPipeline = new EnvelopeReader("distinct_id", "properties", pickedProperties);
  }

  @Override
  public List<Envelope> decode(JsonSlice record) throws MalformedJsonException {
    Envelope profile = ofApi.read(record);
    if (profile.label() != null) {
      if (losesProperties(profile, record)) {
        throw MalformedJsonException.whole("its properties are not in a \"$properties\" object");
      }
      return List.of(profile);
    }
    Map<String, JsonSlice> members = record.members();
    RecordKind.PROFILE.refuseOthers(members.keySet());
    JsonSlice results = members.get("results");
    if (results != null && results.kind() == JsonSlice.Kind.ARRAY) {
      return page(results);
    }
    profile = ofPipeline.read(record);
    JsonSlice properties = members.get("properties");
    if (profile.label() == null
        || properties == null
        || (profile.body() == null && properties.kind() != JsonSlice.Kind.NULL)) {
      throw MalformedJsonException.possiblyCut(
          "it needs a \"$distinct_id\", or a \"distinct_id\" and a \"properties\" object");
    }
    return List.of(profile);
  }

  /** An update with {@code $set}, or a flattened profile, would be read as one without any. */
  private static boolean losesProperties(Envelope profile, JsonSlice record) {
    return profile.body() == null
        && record.members().values().stream()
                .filter(value -> value.kind() != JsonSlice.Kind.NULL)
                .count()
            > 1;
  }

  /** A bad item fails the read, since skipping would drop the page's good ones with it. */
  private List<Envelope> page(JsonSlice results) throws MalformedJsonException {
    List<Envelope> profiles = new ArrayList<>();
    for (JsonSlice item : results.items()) {
      Envelope profile = item.kind() == JsonSlice.Kind.OBJECT ? ofApi.read(item) : null;
      if (profile == null || profile.label() == null || losesProperties(profile, item)) {
        throw new DataException(
            "The file %s has a page whose results are not all profiles: one lacks \"$distinct_id\" or \"$properties\"."
                .formatted(file));
      }
      profiles.add(profile);
    }
    return profiles;
  }
}
