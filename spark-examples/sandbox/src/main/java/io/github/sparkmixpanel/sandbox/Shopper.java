package io.github.sparkmixpanel.sandbox;

import java.time.LocalDate;
import java.util.List;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A user of the shop, with the traits that are the same on all of that user's events. */
record Shopper(String distinctId, Place place, Device device, String plan) {

  record Place(String country, String city) {}

  record Device(String browser, String os) {}

  private static final List<Place> PLACES =
      List.of(
          new Place("US", "New York"),
          new Place("US", "San Francisco"),
          new Place("GB", "London"),
          new Place("DE", "München"),
          new Place("US", "Austin"),
          new Place("IN", "Bengaluru"),
          new Place("BR", "São Paulo"),
          new Place("FR", "Paris"),
          new Place("JP", "東京"),
          new Place("AU", "Sydney"));
  private static final List<Device> DEVICES =
      List.of(
          new Device("Chrome", "Windows"),
          new Device("Mobile Safari", "iOS"),
          new Device("Chrome", "Android"),
          new Device("Safari", "Mac OS X"),
          new Device("Firefox", "Linux"));
  private static final List<String> PLANS = List.of("free", "plus", "pro");

  /** The shopper who was number {@code number} to sign up on that day. */
  static Shopper of(long seed, LocalDate signedUp, int number) {
    Dice dice = Dice.of(seed, "shopper", signedUp, number);
    return new Shopper(
        "user-" + dice.hexId(),
        dice.favouringFirst(PLACES),
        dice.favouringFirst(DEVICES),
        dice.favouringFirst(PLANS));
  }

  Profile profile(LocalDate signedUp) {
    return new Profile(
        distinctId,
        traits()
            .put("$email", distinctId + "@shop.example")
            .put("$created", signedUp + "T00:00:00")
            .put("$last_seen", signedUp + "T12:00:00"));
  }

  ObjectNode traits() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("mp_country_code", place.country())
        .put("$city", place.city())
        .put("$browser", device.browser())
        .put("$os", device.os())
        .put("country", place.country())
        .put("plan", plan);
  }
}
