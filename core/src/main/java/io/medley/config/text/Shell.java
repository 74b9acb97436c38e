package io.medley.config.text;

/** Commands that a user is to copy. */
public final class Shell {
  private Shell() {}

  /**
   * Returns a path as one word that a shell leaves alone, and that no command takes as an option.
   */
  public static String word(String path) {
    String text = path.startsWith("-") ? "./" + path : path;
    return text.matches("[\\p{L}0-9_./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
