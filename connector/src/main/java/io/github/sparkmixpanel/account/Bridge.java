package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.auth.Secret;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * A version 2 bridge file, which carries one account's credentials to another machine.
 *
 * @param file where it was found
 */
public record Bridge(
    Path file,
    Account account,
    Optional<Long> project,
    Optional<Long> workspace,
    Map<String, Secret> headers) {}
