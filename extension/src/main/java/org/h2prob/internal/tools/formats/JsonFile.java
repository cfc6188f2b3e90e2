package org.h2prob.internal.tools.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.h2prob.internal.tools.table.Column;
import org.h2prob.internal.tools.table.Names;
import org.h2prob.internal.tools.table.RowSource;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * JSON objects as rows: one to a line, or all in one array. Each key that any object has is a column.
 *
 * <p>The keys of an inner object are columns too, so {@code {"to": {"id": 1}}} has {@code TO_ID}. An array stays JSON text.
 */
final class JsonFile implements RowSource {
    private static final JsonFactory JSON = JsonFactory.builder()
            // Python writes NaN and Infinity bare.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    /** More keys than this are data, such as identifiers, and not the names of columns. */
    private static final int MAX_KEYS = 2000;

    private final TextFile file;
    private final Map<String, JsonColumn> columns = new LinkedHashMap<>();
    private final List<String> names;
    private long size;

    /** Takes a value that is not null, with the parser on it. An array comes as its text. */
    private interface ValueSink {
        void accept(JsonColumn column, JsonParser parser, @Nullable String array) throws IOException;
    }

    /** Reads the file through, to find its keys and their types. */
    JsonFile(TextFile file) throws IOException {
        this.file = file;
        try (JsonParser parser = JSON.createParser(file.open())) {
            for (; nextObject(parser); size++) {
                readObject(parser, "", size, JsonColumn::add);
            }
        } catch (JsonProcessingException e) {
            throw notJson(e);
        }
        if (columns.isEmpty()) {
            throw new BadFileException(file.name(), "the file has no object with a key, and so no columns");
        } else if (size == 1 && columns.values().stream().anyMatch(JsonColumn::isList)) {
            throw new BadFileException(
                    file.name(),
                    "this is one JSON object that holds lists, not a table; write each row as an object,"
                            + " one to a line or all in one array (in pandas, to_json(orient='records'))");
        }
        try {
            this.names = Names.ofAll(List.copyOf(columns.keySet()));
        } catch (IllegalArgumentException e) {
            throw new BadFileException(file.name(), String.valueOf(e.getMessage()));
        }
    }

    @Override
    public String file() {
        return file.name();
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public Contents survey(@Nullable String probability, List<String> text, Consumer<String> notes) {
        List<Column> typed = new ArrayList<>();
        for (JsonColumn column : columns.values()) {
            String name = names.get(column.index());
            typed.add(new Column(name, column.settle(text.contains(name) || name.equals(probability))));
            if (column.isMixed() && !text.contains(name) && !name.equals(probability)) {
                notes.accept(file() + ", column " + name + ": its values are of several kinds, so the column is text");
            }
        }
        return new Contents(typed, size, this::read);
    }

    private void read(RowSink sink) throws IOException, SQLException {
        try (JsonParser parser = JSON.createParser(file.open())) {
            for (long row = size; nextObject(parser); row++) {
                long line = parser.currentTokenLocation().getLineNr();
                @Nullable Object[] values = new Object[names.size()];
                readObject(parser, "", row, (column, at, array) -> values[column.index()] = column.value(at, array));
                sink.accept(line, values);
            }
        } catch (JsonProcessingException e) {
            throw notJson(e);
        }
    }

    /** Moves into the next row, past the brackets of an array around the rows. Returns false at the end. */
    private boolean nextObject(JsonParser parser) throws IOException {
        JsonToken token = parser.nextToken();
        while (token == JsonToken.END_ARRAY
                || (token == JsonToken.START_ARRAY
                        && parser.getParsingContext().getParent().inRoot())) {
            token = parser.nextToken();
        }
        if (token != null && token != JsonToken.START_OBJECT) {
            throw error(parser, "expected an object such as {\"a\": 1, \"p\": 0.5}, but found " + parser.getText());
        }
        return token != null;
    }

    private void readObject(JsonParser parser, String prefix, long row, ValueSink sink) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = prefix.isEmpty() ? parser.currentName() : prefix + parser.currentName();
            JsonToken token = parser.nextToken();
            if (token == JsonToken.START_OBJECT) {
                readObject(parser, key + "_", row, sink);
                continue;
            }
            JsonColumn column = columns.computeIfAbsent(key, unused -> new JsonColumn(columns.size()));
            if (!column.visit(row)) {
                throw error(parser, "the key '" + key + "' comes twice in one object");
            } else if (columns.size() > MAX_KEYS) {
                throw error(
                        parser,
                        "the objects have over " + MAX_KEYS
                                + " different keys; write each row as an object of its own");
            } else if (token != JsonToken.VALUE_NULL) {
                sink.accept(column, parser, token == JsonToken.START_ARRAY ? copy(parser) : null);
            }
        }
    }

    private static String copy(JsonParser parser) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator generator = JSON.createGenerator(text)) {
            generator.copyCurrentStructure(parser);
        }
        return text.toString();
    }

    private BadFileException error(JsonParser parser, String cause) {
        return new BadFileException(file.name(), parser.currentTokenLocation().getLineNr(), cause);
    }

    private BadFileException notJson(JsonProcessingException e) {
        String cause = "this is not valid JSON: "
                + e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for \\w+ starting) at.*", "");
        return e.getLocation() == null
                ? new BadFileException(file.name(), cause)
                : new BadFileException(file.name(), e.getLocation().getLineNr(), cause);
    }
}
