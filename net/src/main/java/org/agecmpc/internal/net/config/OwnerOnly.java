package org.agecmpc.internal.net.config;

import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;

/** Permissions for new files. Apart from {@link Keys}, whose signed jars are slow to load. */
public final class OwnerOnly {
  private OwnerOnly() {}

  /** The attribute that gives a new file these permissions, where the file system has them. */
  public static FileAttribute<?>[] attributes(Path path, String permissions) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }
}
