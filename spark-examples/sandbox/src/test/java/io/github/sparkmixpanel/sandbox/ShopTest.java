package io.github.sparkmixpanel.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ShopTest {
  private static final LocalDate DAY = LocalDate.of(2025, 3, 9);

  private final Shop shop = new Shop(1, 100);
  private final List<Event> week = DAY.datesUntil(DAY.plusDays(7)).flatMap(shop::on).toList();

  @Test
  void aDayDependsOnlyOnTheSeedAndTheDate() {
    assertThat(shop.on(DAY).toList())
        .isEqualTo(new Shop(1, 100).on(DAY).toList())
        .isNotEqualTo(new Shop(2, 100).on(DAY).toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"1969-12-31", "2024-02-29", "2090-01-01"})
  void eventsStayOnTheirDay(LocalDate day) {
    assertThat(shop.on(day).map(event -> LocalDate.ofInstant(event.time(), ZoneOffset.UTC)))
        .containsOnly(day);
  }

  @Test
  void theFunnelNarrows() {
    assertThat(
            Stream.of("Purchase", "Checkout", "Add To Cart", "Search", "Page View")
                .map(name -> named(name).size()))
        .isSorted()
        .doesNotContain(0);
  }

  @Test
  void shoppersKeepTheirTraits() {
    Map<String, Set<String>> traits =
        week.stream()
            .collect(
                Collectors.groupingBy(
                    Event::distinctId,
                    Collectors.mapping(
                        event ->
                            event
                                .properties()
                                .deepCopy()
                                .retain("$city", "$browser", "plan")
                                .toString(),
                        Collectors.toSet())));

    assertThat(traits.values()).allMatch(seen -> seen.size() == 1);
  }

  @Test
  void shoppersSignUpOnce() {
    assertThat(named("Sign Up")).extracting(Event::distinctId).isNotEmpty().doesNotHaveDuplicates();
  }

  @Test
  void noTwoEventsShareAnInsertId() {
    assertThat(week).extracting(Event::insertId).doesNotHaveDuplicates();
  }

  @Test
  void aPurchaseCostsWhatItsCartHolds() {
    assertThat(named("Purchase"))
        .isNotEmpty()
        .allSatisfy(
            purchase -> {
              long cartCents =
                  purchase
                      .properties()
                      .get("cart")
                      .valueStream()
                      .mapToLong(item -> cents(item.get("price")) * item.get("quantity").intValue())
                      .sum();
              assertThat(cents(purchase.properties().get("amount"))).isEqualTo(cartCents);
            });
  }

  private static long cents(JsonNode dollars) {
    return Math.round(dollars.doubleValue() * 100);
  }

  private List<Event> named(String name) {
    return week.stream().filter(event -> event.name().equals(name)).toList();
  }
}
