package io.github.sparkmixpanel.client.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.http.UploadReply;
import io.github.sparkmixpanel.client.listing.LookupListing;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.support.Lists;
import java.net.URLEncoder;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Replaces a lookup table, whole or not at all. */
public record LookupUpload(MixpanelClient client, String nameOrId) {
  private static final Pattern ID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  public void send(LookupCsv csv) {
    ApiRequest request =
        ApiRequest.get(
                "Replacing the lookup table " + Option.quote(nameOrId),
                ApiFamily.INGEST,
                "/lookup-tables/" + URLEncoder.encode(id(), UTF_8))
            .carrying(
                new ApiRequest.Upload(
                    "PUT",
                    "text/csv",
                    csv.gzipped(),
                    /* isGzipped= */ true,
                    /* carriesToken= */ false));
    UploadReply reply = client.upload(request, () -> {});
    if (reply.hasError() || !reply.json().path("status").asString("").equalsIgnoreCase("OK")) {
      String rows =
          reply
              .json()
              .path("failed_records")
              .valueStream()
              .map(
                  failed ->
                      " Row %s: %s."
                          .formatted(
                              failed.path("index"),
                              Option.quote(failed.path("message").asString(""))))
              .collect(joining());
      throw new RequestException(
          reply.status(),
          reply.describe(),
          "%s was refused (%s).%s".formatted(request.purpose(), reply.describe(), rows));
    }
  }

  private String id() {
    if (ID.matcher(nameOrId).matches()) {
      return nameOrId;
    }
    List<List<@Nullable Object>> tables = new LookupListing().fetch(client).rows();
    List<String> ids =
        tables.stream()
            .filter(table -> table.contains(nameOrId))
            .map(table -> String.valueOf(table.get(0)))
            .toList();
    if (ids.size() != 1) {
      throw new ConfigException(
          "Option 'lookup_table' is %s: %s."
              .formatted(
                  Option.quote(nameOrId),
                  ids.isEmpty()
                      ? "create that table in Mixpanel first, or choose among "
                          + Lists.map(tables, table -> String.valueOf(table.get(1)))
                      : "several tables have that name, so give one of the ids " + ids));
    }
    return ids.get(0);
  }
}
