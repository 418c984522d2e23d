package io.github.sparkmixpanel.account.resolve;

import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.account.config.PrivateFile;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.Warnings;
import io.github.sparkmixpanel.support.json.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Asks Mixpanel what an account can reach, and keeps the answer for a day. */
public final class AccountDirectory {
  private static final Duration LIFETIME = Duration.ofHours(24);

  private final Connection connection;
  private final Optional<PrivateFile> cache;

  /**
   * Only a saved account has a cache, because other credentials may be someone else's next time.
   */
  public AccountDirectory(Connection connection, Optional<PrivateFile> cache) {
    this.connection = connection;
    this.cache = cache;
  }

  public Connection connection() {
    return connection;
  }

  public Me me(boolean refresh) {
    Optional<Me> kept = refresh ? Optional.empty() : cache.flatMap(this::cached);
    return kept.orElseGet(
        () -> {
          JsonNode reply = ask();
          Me me = MeReply.read(reply);
          cache.ifPresent(file -> keep(file, reply, connection.access().region()));
          return me;
        });
  }

  public List<Me.DataView> workspaces(long project, boolean refresh) {
    try {
      List<Me.DataView> known =
          me(refresh).workspaces().stream().filter(view -> view.projectId() == project).toList();
      if (!known.isEmpty()) {
        return known;
      }
    } catch (RequestException refused) {
      // A service account may be allowed to read its project, but not to ask who it is.
      if (refused.status() != 403) {
        throw refused;
      }
    }
    return MeReply.workspaces(
        get("Listing the workspaces", "/projects/" + project + "/workspaces/public"));
  }

  public JsonNode ask() {
    return get("Looking up the account", "/me");
  }

  /** A cache that cannot be written costs only a request. */
  public static void keep(PrivateFile file, JsonNode reply, Region region) {
    ObjectNode kept = (ObjectNode) reply; // Changed in place: a copy could fill the heap.
    for (JsonNode workspace : kept.path("workspaces")) {
      ((ObjectNode) workspace).remove(List.of("member_list", "unified_member_list"));
    }
    kept.put("cached_at", BigDecimal.valueOf(System.currentTimeMillis(), 3))
        .put("cached_region", Spelling.of(region));
    try {
      file.write(kept.toString());
    } catch (ConfigException unwritable) {
      Warnings.log(String.valueOf(unwritable.getMessage()));
    }
  }

  private Optional<Me> cached(PrivateFile file) {
    try {
      return file.readOrWarn().flatMap(Json::tryParse).filter(this::isCurrent).map(MeReply::read);
    } catch (DataException damaged) {
      return Optional.empty();
    }
  }

  private boolean isCurrent(JsonNode kept) {
    double now = System.currentTimeMillis() / 1000.0;
    String region = Spelling.of(connection.access().region());
    return now - kept.path("cached_at").asDouble(now) < LIFETIME.toSeconds()
        && kept.path("cached_region").stringValueOpt().orElse(region).equals(region);
  }

  private JsonNode get(String purpose, String path) {
    return new MixpanelClient(connection, new RequestContext(Warnings::log))
        .fetchJson(ApiRequest.get(purpose, ApiFamily.APP, path));
  }
}
