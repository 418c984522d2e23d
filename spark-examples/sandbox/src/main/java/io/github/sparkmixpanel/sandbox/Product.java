package io.github.sparkmixpanel.sandbox;

import java.util.List;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Something the shop sells. Prices are in cents so that totals are exact. */
record Product(String sku, String name, String category, int cents) {

  static final List<Product> CATALOGUE =
      List.of(
          new Product("COF-01", "Espresso beans", "Coffee", 1450),
          new Product("COF-02", "Café crème blend", "Coffee", 1190),
          new Product("TEA-01", "Sencha", "Tea", 925),
          new Product("KIT-01", "Stoneware mug", "Kitchen", 1800),
          new Product("BRW-01", "Pour-over set", "Brewing", 4250),
          new Product("KIT-02", "12\" serving tray", "Kitchen", 2999),
          new Product("BRW-02", "Gooseneck kettle", "Brewing", 6900),
          new Product("BRW-03", "Burr grinder", "Brewing", 12_900));

  ObjectNode describe(int quantity) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("sku", sku)
        .put("product", name)
        .put("category", category)
        .put("price", cents / 100.0)
        .put("quantity", quantity);
  }
}
