package io.github.sparkmixpanel.spark.read.cache;

import io.github.sparkmixpanel.auth.Credential;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.support.io.Sha256;
import io.github.sparkmixpanel.support.json.Json;
import java.io.Serializable;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an export was narrowed by, besides its dates.
 *
 * @param events empty for all
 */
public record CacheKey(List<String> events, @Nullable String where) implements Serializable {
  private static final int HASH_BYTES = 16;

  /** Returns this key, then those with fewer of its filters, whose entries hold all of its rows. */
  public List<CacheKey> andWider(CacheKey ofOptions) {
    return Stream.of(events, ofOptions.events, List.<String>of())
        .flatMap(
            names -> Stream.of(new CacheKey(names, where), new CacheKey(names, ofOptions.where)))
        .distinct()
        .toList();
  }

  String folderName() {
    if (events.isEmpty() && where == null) {
      return "all";
    }
    return hash(Json.array().add(Json.array(new TreeSet<>(events))).add(where).toString());
  }

  /** A project secret names its own project, whatever {@code project_id} says. */
  static String folderOf(Connection connection) {
    String url = connection.url(ApiFamily.EXPORT);
    String host = url.replaceAll("^\\w+://|/api/2\\.0$", "").replaceAll("[^A-Za-z0-9.-]", "_");
    Credential credential = connection.access().credential();
    return host
        + "/"
        + (credential instanceof Credential.ProjectSecret
            ? "project-" + hash("spark-mixpanel cache " + credential.secret().reveal())
            : connection.access().projectId());
  }

  private static String hash(String text) {
    return Sha256.hex(text, HASH_BYTES);
  }
}
