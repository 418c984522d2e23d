package io.github.sparkmixpanel.surface;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.cli.Main;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.spark.DuckDbProvider;
import io.github.sparkmixpanel.spark.MixpanelCatalog;
import io.github.sparkmixpanel.spark.MixpanelProvider;
import io.github.sparkmixpanel.support.Internal;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The classes of the public API, and their signatures. */
final class PublicClasses {
  static final String ROOT = "io.github.sparkmixpanel";

  private static final Set<String> PACKAGES =
      Set.of(ROOT, ROOT + ".account", ROOT + ".error", ROOT + ".query");
  private static final Set<Class<?>> IN_INTERNAL_PACKAGES =
      Set.of(
          Secret.class,
          Region.class,
          Main.class,
          MixpanelProvider.class,
          DuckDbProvider.class,
          MixpanelCatalog.class);

  static final List<Class<?>> ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages(ROOT).stream()
              .<Class<?>>map(JavaClass::reflect)
              .filter(PublicClasses::isApi)
              .sorted(Comparator.comparing(Class::getName))
              .toList();

  private PublicClasses() {}

  /** Returns the declaration and then, indented, the supertypes and members. Names are in full. */
  static Stream<String> signatures(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.of(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
            .filter(Objects::nonNull)
            .filter(parent -> !(parent instanceof Class<?> own && isHidden(own)))
            .map(Type::getTypeName)
            .filter(name -> !name.matches("java\\.lang\\.(Object|Record|Enum<.*)"))
            .map(name -> "is " + name);
    Stream<String> fields =
        Stream.of(type.getFields())
            .filter(field -> isListed(field, type))
            .map(Field::toGenericString);
    Stream<String> constructors =
        Stream.of(type.getConstructors())
            .filter(constructor -> !isMarkedInternal(constructor))
            .map(Constructor::toGenericString);
    Stream<String> methods =
        Stream.of(type.getMethods())
            .filter(method -> isListed(method, type))
            .map(Method::toGenericString);
    // A member's own class goes without saying.
    String owner = " " + Pattern.quote(type.getName()) + "\\.";
    Stream<String> members =
        Stream.of(supertypes, fields, constructors, methods)
            .flatMap(Stream::sorted)
            .map(line -> "  " + line.replaceFirst(owner, " "));
    return Stream.concat(Stream.of(type.toGenericString()), members);
  }

  private static boolean isListed(Member member, Class<?> type) {
    return member.getDeclaringClass() == type
        && !isMarkedInternal((AnnotatedElement) member)
        && !member.isSynthetic()
        && !List.of("equals", "hashCode", "toString").contains(member.getName());
  }

  private static boolean isHidden(Class<?> type) {
    return type.getName().startsWith(ROOT) && !ALL.contains(type);
  }

  private static boolean isApi(Class<?> type) {
    if (!Modifier.isPublic(type.getModifiers()) || isMarkedInternal(type)) {
      return false;
    }
    if (type.getEnclosingClass() != null) {
      return isApi(type.getEnclosingClass());
    }
    return IN_INTERNAL_PACKAGES.contains(type) || PACKAGES.contains(type.getPackageName());
  }

  /** A record's constructor is internal if one of its components is. */
  private static boolean isMarkedInternal(AnnotatedElement element) {
    return element.isAnnotationPresent(Internal.class)
        || (element instanceof Constructor<?> constructor
            && Stream.of(constructor.getParameters()).anyMatch(PublicClasses::isMarkedInternal));
  }
}
