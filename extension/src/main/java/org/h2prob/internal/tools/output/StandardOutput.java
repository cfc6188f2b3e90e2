package org.h2prob.internal.tools.output;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;

/** Unlike {@link System#out}, reports a full disk, and ends the process quietly when a reader such as head leaves. */
public final class StandardOutput extends FileOutputStream {
    public StandardOutput() {
        super(FileDescriptor.out);
    }

    @Override
    @SuppressWarnings("SystemExitOutsideMain")
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            super.write(bytes, offset, length);
        } catch (IOException e) {
            if ("Broken pipe".equals(e.getMessage())) {
                System.exit(1);
            }
            throw e;
        }
    }
}
