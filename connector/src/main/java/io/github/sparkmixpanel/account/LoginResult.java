package io.github.sparkmixpanel.account;

/** The account as it was saved, and who is behind it. */
public record LoginResult(Account account, Me me) {}
