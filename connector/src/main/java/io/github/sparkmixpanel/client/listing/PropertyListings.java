package io.github.sparkmixpanel.client.listing;

import static io.github.sparkmixpanel.client.table.ResultType.BIGINT;
import static io.github.sparkmixpanel.client.table.ResultType.STRING;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.TableQuery;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ListingOptions;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Makes, from options, the lists of properties and of their values. */
public final class PropertyListings {
  private static final ListingColumns<ReplyNode> NAMED =
      ListingColumns.of(STRING.named("name"), ReplyNode::key);

  private PropertyListings() {}

  public static TableQuery ofEvents(Options options) {
    return LimitedListing.of(
        ApiRequest.get("Listing the event properties", ApiFamily.QUERY, "/events/properties/top")
            .with("event", options.find(ListingOptions.EVENT).orElse(null)),
        options.get(ListingOptions.LIMIT),
        PropertyListings::countedProperties,
        NAMED.and(BIGINT.named("count"), PropertyListings::count));
  }

  public static TableQuery ofProfiles(Options options) {
    return LimitedListing.of(
        ApiRequest.get("Listing the profile properties", ApiFamily.QUERY, "/engage/properties"),
        options.get(ListingOptions.LIMIT),
        (client, request) -> byName(ReplyNode.fetch(client, request).get("results")),
        NAMED.and(STRING.named("type"), property -> property.get("type").textOrNull()));
  }

  public static TableQuery values(Options options) {
    return LimitedListing.of(
        valuesRequest(options),
        options.get(ListingOptions.LIMIT),
        (client, request) -> ReplyNode.fetch(client, request).items(),
        ListingColumns.of(
            STRING.named("value"), value -> value.isAbsent() ? null : asText(value.json())));
  }

  public static TableQuery subproperties(Options options) {
    return new Subproperties(
        valuesRequest(options).with("limit", options.get(ListingOptions.SAMPLE_SIZE)));
  }

  static String asText(JsonNode value) {
    return value.isString() ? value.asString() : value.toString();
  }

  private static ApiRequest valuesRequest(Options options) {
    String property = options.get(ListingOptions.PROPERTY_NAME);
    return ApiRequest.get(
            "Listing the values of " + Option.quote(property),
            ApiFamily.QUERY,
            "/events/properties/values")
        .with("name", property)
        .with("event", options.find(ListingOptions.EVENT).orElse(null));
  }

  /** The reply's keys are the properties, so one that is named "error" is no failure. */
  private static List<ReplyNode> countedProperties(MixpanelClient client, ApiRequest request) {
    JsonNode reply = client.fetchUnchecked(request);
    if (!isCounted(reply.path("error"))) {
      client.requireNoError(request, reply);
    }
    return byName(ReplyNode.root(request.purpose(), reply));
  }

  private static @Nullable Long count(ReplyNode property) {
    if (!isCounted(property.json())) {
      throw property.unexpected("expected an object with a count");
    }
    return property.get("count").longOrNull();
  }

  /** Mixpanel may leave the count out, and then sends nothing else. */
  private static boolean isCounted(JsonNode property) {
    return property.isObject() && (property.isEmpty() || property.has("count"));
  }

  private static List<ReplyNode> byName(ReplyNode properties) {
    return properties.fieldsToSort().stream().sorted(Comparator.comparing(ReplyNode::key)).toList();
  }
}
