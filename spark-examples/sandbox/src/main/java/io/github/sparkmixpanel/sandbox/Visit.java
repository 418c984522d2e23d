package io.github.sparkmixpanel.sandbox;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** One shopper's way down the funnel, from the home page to a purchase or to leaving. */
final class Visit {
  private static final List<String> REFERRERS = List.of("direct", "search", "email", "social");
  private static final List<String> PAYMENT_METHODS = List.of("card", "wallet", "invoice");

  /** Busiest first. None is 23, so that a visit ends on the day it began. */
  private static final List<Integer> START_HOURS =
      List.of(19, 20, 18, 13, 12, 21, 17, 14, 16, 15, 11, 10, 22, 9, 8, 7, 0, 6, 1, 2, 5, 3, 4);

  private final Shopper shopper;
  private final Dice dice;
  private final List<Event> events = new ArrayList<>();
  private final ArrayNode cart = JsonNodeFactory.instance.arrayNode();
  private int cartCents;
  private Instant time;

  Visit(Shopper shopper, LocalDate day, Dice dice) {
    this.shopper = shopper;
    this.dice = dice;
    time =
        day.atTime(dice.favouringFirst(START_HOURS), dice.between(0, 59)).toInstant(ZoneOffset.UTC);
  }

  List<Event> first() {
    land();
    track("Sign Up").put("method", dice.percent(60) ? "email" : "sso");
    return shop();
  }

  List<Event> returning() {
    land();
    return shop();
  }

  private void land() {
    track("Page View").put("page", "/").put("referrer", dice.favouringFirst(REFERRERS));
  }

  private List<Event> shop() {
    for (int left = dice.between(0, 4); left > 0; left--) {
      consider(dice.favouringFirst(Product.CATALOGUE));
    }
    if (!cart.isEmpty() && dice.percent(60)) {
      checkOut();
    }
    return events;
  }

  private void consider(Product product) {
    if (dice.percent(35)) {
      track("Search")
          .put("query", product.name().toLowerCase(Locale.ROOT))
          .put("results", dice.between(1, 12));
    }
    track("Page View").put("page", "/products/" + product.sku());
    if (dice.percent(25)) {
      int quantity = dice.percent(80) ? 1 : dice.between(2, 4);
      track("Add To Cart").setAll(product.describe(quantity));
      cart.add(product.describe(quantity));
      cartCents += quantity * product.cents();
    }
  }

  private void checkOut() {
    track("Checkout").put("cart_value", cartCents / 100.0).set("cart", cart);
    if (dice.percent(shopper.plan().equals("free") ? 60 : 80)) {
      track("Purchase")
          .put("order_id", dice.hexId())
          .put("amount", cartCents / 100.0)
          .put("currency", "USD")
          .put("payment_method", dice.favouringFirst(PAYMENT_METHODS))
          .put("gift", dice.percent(10))
          .set("cart", cart);
    }
  }

  /** Adds the next event and returns its properties for the caller to fill. */
  private ObjectNode track(String name) {
    time = time.plusMillis(dice.between(2_000, 90_000));
    ObjectNode properties = shopper.traits();
    Instant processedAt = time.plusMillis(dice.between(200, 5_000));
    events.add(new Event(name, time, shopper.distinctId(), dice.hexId(), processedAt, properties));
    return properties;
  }
}
