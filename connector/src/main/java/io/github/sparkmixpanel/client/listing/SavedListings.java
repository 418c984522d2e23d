package io.github.sparkmixpanel.client.listing;

import static io.github.sparkmixpanel.client.listing.ItemFields.flag;
import static io.github.sparkmixpanel.client.listing.ItemFields.identifiedBy;
import static io.github.sparkmixpanel.client.listing.ItemFields.ifPresent;
import static io.github.sparkmixpanel.client.listing.ItemFields.text;
import static io.github.sparkmixpanel.client.listing.ItemFields.time;
import static io.github.sparkmixpanel.client.listing.ItemFields.whole;
import static io.github.sparkmixpanel.client.table.ResultType.BIGINT;
import static io.github.sparkmixpanel.client.table.ResultType.BOOLEAN;
import static io.github.sparkmixpanel.client.table.ResultType.STRING;
import static io.github.sparkmixpanel.client.table.ResultType.STRING_ARRAY;
import static io.github.sparkmixpanel.client.table.ResultType.TIMESTAMP_NTZ;
import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.TableQuery;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ListingOptions;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes, from options, the lists of what people have saved in a project. */
public final class SavedListings {
  private SavedListings() {}

  public static TableQuery cohorts() {
    return new WholeListing(
        ApiRequest.get("Listing the cohorts", ApiFamily.QUERY, "/cohorts/list").postingNothing(),
        identifiedBy("id", "id")
            .and(STRING.named("name"), text("name"))
            .and(STRING.named("description"), text("description"))
            .and(BIGINT.named("count"), whole("count"))
            .and(TIMESTAMP_NTZ.named("created"), time("created"))
            .and(BOOLEAN.named("is_visible"), flag("is_visible")));
  }

  public static TableQuery funnels() {
    return new WholeListing(
        ApiRequest.get("Listing the funnels", ApiFamily.QUERY, "/funnels/list"),
        identifiedBy("funnel_id", "funnel_id").and(STRING.named("name"), text("name")));
  }

  public static TableQuery bookmarks(Options options) {
    return new PagedListing(
        ApiRequest.get("Listing the bookmarks", ApiFamily.APP, ApiRequest.SCOPE + "/bookmarks")
            .with("v", 2)
            .with("type", options.find(ListingOptions.BOOKMARK_TYPE).orElse(null))
            .with(
                "ids",
                options.find(ListingOptions.IDS).map(ids -> joinIds(ids, options)).orElse(null)),
        identifiedBy("id", "id")
            .and(STRING.named("name"), text("name"))
            .and(STRING.named("type"), text("type"))
            .and(STRING.named("description"), text("description"))
            .and(BIGINT.named("workspace_id"), whole("workspace_id"))
            .and(BIGINT.named("dashboard_id"), whole("dashboard_id"))
            .and(TIMESTAMP_NTZ.named("created"), time("created"))
            .and(TIMESTAMP_NTZ.named("modified"), time("modified")));
  }

  public static TableQuery annotations(Options options, Clock clock) {
    LocalDate today = LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
    LocalDate first =
        options.find(ListingOptions.ANNOTATIONS_FROM).map(day -> day.resolve(today)).orElse(null);
    LocalDate last =
        options.find(ListingOptions.ANNOTATIONS_TO).map(day -> day.resolve(today)).orElse(null);
    if (first != null && last != null && first.isAfter(last)) {
      throw options.invalid(
          ListingOptions.ANNOTATIONS_FROM,
          "it is after to_date (" + last + "); choose an earlier day");
    }
    return new PagedListing(
        ApiRequest.get(
                "Listing the annotations", ApiFamily.APP, ApiRequest.PROJECT + "/annotations")
            .with("fromDate", first)
            .with("toDate", last),
        identifiedBy("id", "id")
            .and(TIMESTAMP_NTZ.named("date"), time("date"))
            .and(STRING.named("description"), text("description"))
            .and(BIGINT.named("user_id"), ifPresent("user", whole("id")))
            .and(STRING.named("user_name"), ifPresent("user", SavedListings::fullName))
            .and(STRING_ARRAY.named("tags"), SavedListings::tagNames));
  }

  public static TableQuery customProperties() {
    return new PagedListing(
        ApiRequest.get(
            "Listing the custom properties",
            ApiFamily.APP,
            ApiRequest.SCOPE + "/custom_properties/"),
        identifiedBy("id", "customPropertyId")
            .and(STRING.named("name"), text("name"))
            .and(STRING.named("description"), text("description"))
            .and(STRING.named("resource_type"), text("resourceType"))
            .and(STRING.named("property_type"), text("propertyType"))
            .and(STRING.named("display_formula"), text("displayFormula"))
            .and(
                STRING.named("composed_properties"),
                ifPresent("composedProperties", value -> value.json().toString())));
  }

  private static String joinIds(List<String> ids, Options options) {
    return ids.stream()
        .map(
            id ->
                OptionTypes.ID
                    .parser()
                    .apply(id)
                    .orElseThrow(
                        () ->
                            options.invalid(
                                ListingOptions.IDS, "each must be " + OptionTypes.ID.expected())))
        .map(String::valueOf)
        .collect(joining(","));
  }

  private static @Nullable String fullName(ReplyNode user) {
    String name =
        Stream.of("first_name", "last_name")
            .flatMap(part -> Stream.ofNullable(user.get(part).textOrNull()))
            .collect(joining(" "))
            .strip();
    return name.isEmpty() ? null : name;
  }

  private static List<String> tagNames(ReplyNode annotation) {
    return annotation.get("tags").itemsIfAny().stream().map(tag -> tag.get("name").text()).toList();
  }
}
