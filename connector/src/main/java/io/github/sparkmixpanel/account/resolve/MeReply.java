package io.github.sparkmixpanel.account.resolve;

import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Region;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Reads what Mixpanel says about a user. */
public final class MeReply {
  private MeReply() {}

  /** Throws a {@link DataException} if a field that the client requires is missing. */
  public static Me read(JsonNode me) {
    if (!me.isObject()) {
      throw unexpected("results");
    }
    List<Me.Organization> organizations =
        me.path("organizations")
            .valueStream()
            .map(o -> new Me.Organization(id(o.path("id")), name(o)))
            .toList();
    return new Me(
        parseId(me.path("user_id")),
        me.path("user_email").stringValueOpt(),
        me.path("user_name").stringValueOpt(),
        organizations,
        me.path("projects")
            .propertyStream()
            .map(entry -> project(entry.getKey(), entry.getValue(), organizations))
            .sorted(
                Comparator.comparing(Me.Project::organization, String.CASE_INSENSITIVE_ORDER)
                    .thenComparing(Me.Project::name, String.CASE_INSENSITIVE_ORDER))
            .toList(),
        workspaces(me.path("workspaces")));
  }

  static List<Me.DataView> workspaces(JsonNode all) {
    if (all.isValueNode() && !all.isNull()) {
      throw unexpected("a list of workspaces");
    }
    return all.valueStream()
        .map(
            w ->
                new Me.DataView(
                    id(w.path("id")),
                    name(w),
                    id(w.path("project_id")),
                    w.path("is_default").asBoolean(false)))
        .toList();
  }

  private static Me.Project project(String key, JsonNode project, List<Me.Organization> all) {
    long organization = id(project.path("organization_id"));
    String domain = project.path("domain").asString("");
    return new Me.Project(
        id(StringNode.valueOf(key)),
        name(project),
        all.stream()
            .filter(o -> o.id() == organization)
            .map(Me.Organization::name)
            .findFirst()
            .orElse(""),
        project.path("timezone").stringValueOpt(),
        Stream.of(Region.values())
            .filter(region -> ApiFamily.APP.host(region).equals(domain))
            .findFirst());
  }

  private static String name(JsonNode named) {
    return named.path("name").stringValueOpt().orElseThrow(() -> unexpected("a name"));
  }

  private static long id(JsonNode id) {
    return parseId(id).orElseThrow(() -> unexpected("an id"));
  }

  private static Optional<Long> parseId(JsonNode id) {
    return OptionTypes.ID.parser().apply(id.asString(""));
  }

  private static DataException unexpected(String what) {
    return new DataException(
        "Mixpanel's reply about the account lacks " + what + ". Check base_url.");
  }
}
