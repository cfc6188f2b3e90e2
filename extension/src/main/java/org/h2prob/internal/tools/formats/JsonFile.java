package org.h2prob.internal.tools.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringWriter;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.h2prob.internal.tools.table.CellColumn;
import org.h2prob.internal.tools.table.CellText;
import org.h2prob.internal.tools.table.ColumnProfile;
import org.h2prob.internal.tools.table.DecimalMark;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.Names;
import org.h2prob.internal.tools.table.RowSource;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * JSON objects as rows: one to a line, or all in one array. Each key that any object has is a column.
 *
 * <p>The keys of an inner object are columns too, so {@code {"to": {"id": 1}}} has {@code TO_ID}. An array stays JSON text.
 * Values get their types as the cells of a CSV file do, since programs put numbers and dates in strings, and since the same
 * data should join whichever format it comes in.
 */
final class JsonFile implements RowSource {
    private static final JsonFactory JSON = JsonFactory.builder()
            // Python writes NaN and Infinity bare, and people write the others.
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
            .build();

    /** What may stand before the first row: blanks, comments, and the fence of a block that was copied from Markdown. */
    private static final Pattern START = Pattern.compile(
            "(?s)(?:\\s|(?:#|//|```)[^\\n]*+|/\\*.*?\\*/)*+(?:(?:\\[\\s*)?\\{\\s*(?:\"[^\"]*\"\\s*:|}|//)|\\[\\s*]\\s*$)");

    /** More keys than this are data, such as identifiers, and not the names of columns. */
    private static final int MAX_KEYS = 2000;

    private final TextFile file;
    private final Hints hints;
    private final Map<String, Integer> places = new LinkedHashMap<>();
    private final List<ColumnProfile> profiles = new ArrayList<>();
    private final List<String> names;
    private long size;
    private boolean hasLists;

    /** Returns whether a file that starts so is JSON. */
    static boolean startsWith(CharSequence head) {
        return START.matcher(head).lookingAt();
    }

    /** Reads the file through, to find its keys and their types. */
    JsonFile(TextFile file, Hints hints) throws IOException {
        this.file = file;
        this.hints = hints;
        try (JsonParser parser = open()) {
            for (; nextObject(parser); size++) {
                long line = parser.currentTokenLocation().getLineNr();
                List<String> cells = cells(parser);
                for (int i = 0; i < cells.size(); i++) {
                    profiles.get(i).add(line, cells.get(i));
                }
            }
        } catch (JsonProcessingException e) {
            throw notJson(e);
        }
        if (places.isEmpty()) {
            throw new BadFileException(file.name(), "the file has no object with a key, and so no columns");
        } else if (size == 1 && (hasLists || places.keySet().stream().anyMatch(key -> key.endsWith("_0")))) {
            // By default pandas writes each column as an object whose keys are the numbers of the rows.
            throw new BadFileException(
                    file.name(),
                    "this is one JSON object that holds lists or whole columns, not a table; write each row as an object,"
                            + " one to a line or all in one array (in pandas, to_json(orient='records'))");
        }
        try {
            this.names = Names.ofAll(List.copyOf(places.keySet()));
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
    public Contents survey(@Nullable String probability, List<String> text, Consumer<String> notes)
            throws BadFileException {
        List<CellColumn> columns = new ArrayList<>();
        for (String name : names) {
            ColumnProfile profile = profiles.get(columns.size());
            if (text.contains(name) || name.equals(probability)) {
                columns.add(CellColumn.text(columns.size(), name));
            } else {
                profile.checkDates(file(), hints);
                columns.add(
                        profile.column(DecimalMark.POINT, hints.dates(), note -> notes.accept(file() + ", " + note)));
            }
        }
        return new Contents(CellColumn.headings(columns), size, sink -> read(columns, sink));
    }

    private void read(List<CellColumn> columns, RowSink sink) throws IOException, SQLException {
        try (JsonParser parser = open()) {
            while (nextObject(parser)) {
                sink.accept(parser.currentTokenLocation().getLineNr(), CellColumn.values(columns, cells(parser)));
            }
        } catch (JsonProcessingException e) {
            throw notJson(e);
        }
    }

    /** What was copied from Markdown is short, and is read whole to blank its fences. */
    private JsonParser open() throws IOException {
        try (BufferedReader start = file.open()) {
            if (start.read() != '`') {
                return JSON.createParser(file.open());
            }
        }
        return JSON.createParser(file.read().replaceAll("(?m)^```.*", ""));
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

    /** Returns the object's values as text, in the order of the columns so far. A missing one is empty. */
    private List<String> cells(JsonParser parser) throws IOException {
        List<String> cells = new ArrayList<>(Collections.nCopies(places.size(), ""));
        addCells(parser, "", cells, new BitSet());
        return cells;
    }

    private void addCells(JsonParser parser, String prefix, List<String> cells, BitSet seen) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = prefix.isEmpty() ? parser.currentName() : prefix + parser.currentName();
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                addCells(parser, key + "_", cells, seen);
                continue;
            }
            int place = places.computeIfAbsent(key, unused -> places.size());
            if (place == profiles.size()) {
                if (place == MAX_KEYS) {
                    throw error(
                            parser,
                            "the objects have over " + MAX_KEYS
                                    + " different keys; write each row as an object of its own");
                }
                profiles.add(new ColumnProfile(place, Names.ofHeading(key, place + 1)));
                cells.add("");
            }
            if (seen.get(place)) {
                throw error(parser, "the key '" + key + "' comes twice in one object");
            }
            seen.set(place);
            cells.set(place, cell(parser));
        }
    }

    private String cell(JsonParser parser) throws IOException {
        hasLists |= parser.currentToken() == JsonToken.START_ARRAY;
        return switch (parser.currentToken()) {
            case VALUE_NULL -> "";
            case START_ARRAY -> copy(parser);
            // Data frames write a missing value as NaN in columns of any type, and as a cell 12E3 would be a code.
            case VALUE_NUMBER_FLOAT -> parser.getText().equals("NaN") ? "" : withPoint(parser.getText());
            default -> CellText.clean(parser.getText());
        };
    }

    private static String withPoint(String number) {
        return number.indexOf('.') >= 0 ? number : number.replaceFirst("(?<=\\d)[eE]", ".0e");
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
