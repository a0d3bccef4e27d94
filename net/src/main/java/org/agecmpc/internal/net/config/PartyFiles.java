package org.agecmpc.internal.net.config;

import java.nio.file.Path;

/** Where a party's cluster file and its private key are. */
public record PartyFiles(Path cluster, Path key) {}
