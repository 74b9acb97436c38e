package io.medley.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON that is safe inside a script element. Arrays of numbers go as base64 of their bits, which is
 * exact, shorter than decimals and needs no formatting.
 */
final class PageJson extends JsonGeneratorDelegate {
  private static final int MAX_TEXT = 400;
  private static final int MAX_MESSAGE = 2000;

  PageJson(OutputStream out) throws IOException {
    super(
        new JsonFactory()
            .createGenerator(out)
            .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
            .setCharacterEscapes(new NoTags()));
  }

  /** Writes a name, cut short if it is very long. */
  void text(String field, String text) throws IOException {
    writeStringField(field, clip(text));
  }

  void texts(String field, Collection<String> texts) throws IOException {
    writeArrayFieldStart(field);
    for (String text : texts) {
      writeString(clip(text));
    }
    writeEndArray();
  }

  /** Writes a sentence for the user, which may be longer than a name. */
  void writeMessage(String message) throws IOException {
    writeString(clip(message, MAX_MESSAGE));
  }

  void writeTexts(Map<String, String> texts) throws IOException {
    writeStartObject();
    for (Map.Entry<String, String> text : texts.entrySet()) {
      writeFieldName(text.getKey());
      writeMessage(text.getValue());
    }
    writeEndObject();
  }

  void doubles(String field, double[] values, int count) throws IOException {
    ByteBuffer bits = ByteBuffer.allocate(count * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bits.asDoubleBuffer().put(values, 0, count);
    base64(field, "float64", bits);
  }

  void floats(String field, float[] values, int count) throws IOException {
    ByteBuffer bits = ByteBuffer.allocate(count * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bits.asFloatBuffer().put(values, 0, count);
    base64(field, "float32", bits);
  }

  private void base64(String field, String type, ByteBuffer bits) throws IOException {
    ByteBuffer text = Base64.getEncoder().encode(bits);
    writeObjectFieldStart(field);
    writeFieldName(type);
    writeRawUTF8String(text.array(), text.arrayOffset(), text.remaining());
    writeEndObject();
  }

  static String clip(String text) {
    return clip(text, MAX_TEXT);
  }

  private static String clip(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length) + "…";
  }

  /** Without a "less than" sign, no text can close the script element or open a comment. */
  private static final class NoTags extends CharacterEscapes {
    private static final long serialVersionUID = 1;

    @Override
    public int[] getEscapeCodesForAscii() {
      int[] codes = standardAsciiEscapesForJSON();
      codes['<'] = ESCAPE_STANDARD;
      return codes;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int character) {
      return null;
    }
  }
}
