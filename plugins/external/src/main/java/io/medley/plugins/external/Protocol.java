package io.medley.plugins.external;

import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.plugin.SettingException;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Map;

/**
 * Composes requests as docs/coupling.md#the-protocol lays them out. {@link TextAnswer} reads what
 * comes back.
 */
final class Protocol {
  private final int variables;
  private final Map<String, Parameter> parameters;

  /** A header line, and rows that are sent as a line for each member. */
  record Request(String header, double[][] rows) {
    int members() {
      return rows[0].length;
    }

    void writeTo(Writer out) throws IOException {
      out.write(header);
      for (int j = 0; j < members(); j++) {
        for (int i = 0; i < rows.length; i++) {
          out.write(i == 0 ? '\n' : ' ');
          out.write(Double.toString(rows[i][j]));
        }
      }
      out.write('\n');
      out.flush();
    }
  }

  /** Takes the parameters under the names by which the program knows them. */
  Protocol(int variables, Map<String, Parameter> parameters) {
    parameters.keySet().forEach(name -> word("parameters." + name, name));
    this.variables = variables;
    this.parameters = parameters;
  }

  /** Returns a name that a setting gives, if a header can hold it. */
  static String word(String key, String name) {
    if (name.isEmpty() || name.chars().anyMatch(Character::isWhitespace)) {
      throw new SettingException(key, "a name that is sent to a program must be one word");
    }
    return name;
  }

  Request request(String verb, String arguments, double[][] state, ParameterRows values) {
    StringBuilder header =
        new StringBuilder(verb + " " + state[0].length + " " + variables + " " + arguments);
    double[][] rows = Arrays.copyOf(state, variables + parameters.size());
    int row = variables;
    for (Map.Entry<String, Parameter> entry : parameters.entrySet()) {
      header.append(' ').append(entry.getKey());
      rows[row++] = values.row(entry.getValue());
    }
    return new Request(header.toString(), rows);
  }
}
