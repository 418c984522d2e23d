package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.VariantEncoder;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Spark 4's VARIANT, reached by reflection so that one jar also runs on Spark 3.5. */
public final class Variants {
  private record Api(
      DataType type, Method parseJson, Method value, Method metadata, Constructor<?> wrap) {}

  private static final Optional<Api> API = find();

  private Variants() {}

  public static Optional<DataType> type() {
    return API.map(Api::type);
  }

  public static boolean isVariant(DataType type) {
    return type().filter(type::equals).isPresent();
  }

  /** Returns a function for one task, which gives null for a value that Spark refuses. */
  public static Function<JsonSlice, @Nullable Object> newParser() {
    VariantEncoder encoder = new VariantEncoder();
    return json -> {
      VariantEncoder.Encoded encoded = encoder.encode(json);
      return encoded == null ? parse(json.json()) : wrap(encoded);
    };
  }

  private static Object wrap(VariantEncoder.Encoded encoded) {
    try {
      return API.orElseThrow().wrap().newInstance(encoded.value(), encoded.metadata());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This Spark's VARIANT API is not the expected one", e);
    }
  }

  /** Returns null for a value that Spark refuses, such as one over its size limit. */
  private static @Nullable Object parse(String json) {
    Api api = API.orElseThrow();
    try {
      Object variant = api.parseJson().invoke(null, json, /* allowDuplicateKeys */ true);
      return api.wrap().newInstance(api.value().invoke(variant), api.metadata().invoke(variant));
    } catch (InvocationTargetException refused) {
      if (refused.getCause() instanceof Error error) {
        throw error;
      }
      return null;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This Spark's VARIANT API is not the expected one", e);
    }
  }

  private static Optional<Api> find() {
    try {
      Class<?> variant = Class.forName("org.apache.spark.types.variant.Variant");
      Constructor<?> wrap =
          Class.forName("org.apache.spark.unsafe.types.VariantVal")
              .getConstructor(byte[].class, byte[].class);
      wrap.trySetAccessible(); // Spares a check for each row.
      return Optional.of(
          new Api(
              (DataType) DataTypes.class.getField("VariantType").get(null),
              Class.forName("org.apache.spark.types.variant.VariantBuilder")
                  .getMethod("parseJson", String.class, boolean.class),
              variant.getMethod("getValue"),
              variant.getMethod("getMetadata"),
              wrap));
    } catch (ReflectiveOperationException olderSpark) {
      return Optional.empty();
    }
  }
}
