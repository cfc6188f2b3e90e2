package org.h2prob.internal.tools.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The bytes of a file, which can be read any number of times. Those of a pipe are kept in memory for that. */
public sealed interface StoredBytes {
    /** Returns the name for messages. */
    String name();

    /** Opens the bytes from their start. */
    InputStream open() throws IOException;

    /** Opens a file or a pipe. */
    static StoredBytes of(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new BadFileException(path.toString(), "this is a folder, not a file");
        } else if (Files.isRegularFile(path)) {
            return new OnDisk(path);
        }
        try (InputStream pipe = Files.newInputStream(path)) {
            return new InMemory(path.toString(), pipe.readAllBytes());
        }
    }

    /** A regular file. */
    record OnDisk(Path path) implements StoredBytes {
        @Override
        public String name() {
            return path.toString();
        }

        @Override
        public InputStream open() throws IOException {
            return Files.newInputStream(path);
        }
    }

    /** What was read from a pipe. */
    record InMemory(String name, byte[] content) implements StoredBytes {
        @Override
        public InputStream open() {
            return new ByteArrayInputStream(content);
        }
    }
}
