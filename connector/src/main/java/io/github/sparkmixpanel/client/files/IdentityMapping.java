package io.github.sparkmixpanel.client.files;

import io.github.sparkmixpanel.client.export.RecordDecoder;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One line of a pipeline's identity mappings: an id, and that of the user whom it belongs to. */
public record IdentityMapping(JsonSlice distinctId, @Nullable JsonSlice resolvedDistinctId) {
  public static final String DISTINCT_ID = "distinct_id";
  public static final String RESOLVED_DISTINCT_ID = "resolved_distinct_id";

  public static RecordDecoder<List<IdentityMapping>> newDecoder() {
    EnvelopeReader reader = new EnvelopeReader(DISTINCT_ID, "", List.of());
    return line -> {
      JsonSlice id = reader.read(line).label();
      Map<String, JsonSlice> members = line.members();
      RecordKind.IDENTITY.refuseOthers(members.keySet());
      JsonSlice resolved = members.get(RESOLVED_DISTINCT_ID);
      if (id == null || resolved == null) {
        throw MalformedJsonException.possiblyCut(
            "it needs a \"distinct_id\" and a \"resolved_distinct_id\"");
      }
      return List.of(
          new IdentityMapping(id, resolved.kind() == JsonSlice.Kind.NULL ? null : resolved));
    };
  }
}
