package org.h2prob.internal.h2.server;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/** The server's end of a client's connection, as H2 sees it: with a {@link Conversation} between the two. */
final class ClientSocket extends Socket {
    private final Conversation conversation;
    private @Nullable OutputStream toClient;

    ClientSocket(Conversation conversation) {
        this.conversation = conversation;
    }

    private synchronized OutputStream toClient() throws IOException {
        if (toClient == null) {
            toClient = new BufferedOutputStream(super.getOutputStream(), 1 << 16);
        }
        return toClient;
    }

    /** H2 calls this once. Whatever it has written goes out when it starts to wait for the client. */
    @Override
    public InputStream getInputStream() throws IOException {
        DataInputStream fromClient = new DataInputStream(new BufferedInputStream(super.getInputStream()));
        return new InputStream() {
            private ByteArrayInputStream message = new ByteArrayInputStream(new byte[0]);

            private ByteArrayInputStream current() throws IOException {
                while (message.available() == 0) {
                    toClient().flush();
                    message = new ByteArrayInputStream(conversation.nextRequest(fromClient));
                    toClient().write(conversation.takeWarning());
                    toClient().flush();
                }
                return message;
            }

            @Override
            public int read() throws IOException {
                return current().read();
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                return length == 0 ? 0 : current().read(bytes, offset, length);
            }
        };
    }

    /** H2 calls this once, and flushes after each message. */
    @Override
    public OutputStream getOutputStream() {
        return new ByteArrayOutputStream() {
            @Override
            public void flush() throws IOException {
                if (size() > 0) {
                    toClient().write(conversation.reply(toByteArray()));
                    reset();
                }
            }
        };
    }

    @Override
    public void close() throws IOException {
        try {
            if (!isClosed() && conversation.isLoginPending()) {
                toClient().write(Conversation.wrongLogin());
                toClient().flush();
            }
        } finally {
            super.close();
        }
    }
}
