package io.medley.plugins.xlsx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.api.table.RowReader;
import io.medley.api.table.TableRow;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class XlsxFormatTest {
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
  private static final String RELATIONS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String STYLES =
      """
      <styleSheet><numFmts>
      <numFmt numFmtId="164" formatCode="[$-409]yyyy\\-mm\\-dd\\ hh:mm"/>
      <numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;;[Red]0.0\\m"/>
      <numFmt numFmtId="166" formatCode="00000000"/>
      <numFmt numFmtId="167" formatCode="&quot;&lt;&quot;0.0"/></numFmts>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="20"/>
      <xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="31"/><xf numFmtId="167"/></cellXfs></styleSheet>""";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <c><v>1.1000000000000001</v></c>             |                             | 1.1
          <c s="1"><v>43831</v></c>                    |                             | 2020-01-01
          <c s="1"><v>42369</v></c>                    | <workbookPr date1904="1"/>  | 2020-01-01
          <c s="1"><v>43831.5</v></c>                  |                             | 2020-01-01T12:00
          <c s="2"><v>43831.04166666</v></c>           |                             | 2020-01-01T01:00
          <c s="3"><v>0.4375</v></c>                   |                             | 10:30
          <c s="4"><v>2.5</v></c>                      |                             | 2.5
          <c s="5"><v>1022500</v></c>                  |                             | 01022500
          <c s="6"><v>43831</v></c>                    |                             | 2020-01-01
          <c s="7"><v>5.7</v></c>                      |                             | <5.7
          <c t="s"><v>0</v></c>                        |                             | shared
          <c t="e"><f>1/0</f><v>#DIV/0!</v></c>        |                             | #DIV/0!
          <c s="1"><f>A1+1</f><v>43832</v></c>         |                             | 2020-01-02
          <c><f>A1*0</f><v>0</v></c>                   |                             | 0
          <c><f>A1*2</f></c>                           |                             | =A1*2
          <c><f>A1*2</f><v></v></c>                    |                             | =A1*2
          <c><f>A1*2</f><v>0</v></c>                   | <calcPr fullCalcOnLoad="1"/> | =A1*2
          <c t="str"><f>IF(A1,"")</f><v></v></c>       |                             | ``
          """)
  void spellsACell(String cell, String properties, String text) throws IOException {
    Path file =
        workbook(properties == null ? "" : properties, "shared", "<row r=\"3\">" + cell + "</row>");
    assertThat(read(file, Optional.empty()))
        .containsExactly(new TableRow(3, text.isEmpty() ? List.of() : List.of(text)));
  }

  @Test
  void keepsCellsInTheirColumns() throws IOException {
    Path file = workbook("", "", "<row><c r=\"C1\"><v>5</v></c></row>");
    assertThat(read(file, Optional.empty())).containsExactly(new TableRow(1, List.of("", "", "5")));
  }

  @Test
  void takesTheSheetThatIsNamedOrAloneHasTheColumns() throws IOException {
    Path file = workbook("", "", "", row("notes"), row("level"), row("flow"), row("Flow"));
    assertThat(read(file, Optional.empty(), "Level").get(0).cells()).containsExactly("level");
    assertThat(read(file, Optional.of("S2")).get(0).cells()).containsExactly("notes");
    assertThat(read(file, Optional.of("5"), "flow").get(0).cells()).containsExactly("Flow");
    assertThatThrownBy(() -> read(file, Optional.empty(), "flow"))
        .hasMessageEndingWith("set format.sheet to one of: S4, S5");
    assertThatThrownBy(() -> read(file, Optional.of("S9"))).hasMessageContaining("S1, S2, S3");
  }

  @Test
  void refusesWhatUnpacksPastTheLimitsOrIsDamaged() throws IOException {
    Path sheet = workbook("", "", "<row/>".repeat(11_000_000));
    assertThatThrownBy(() -> read(sheet, Optional.empty())).hasMessageContaining("limit of 64 MB");
    Path shared = workbook("", "a".repeat(51_000_000), "");
    assertThatThrownBy(() -> read(shared, Optional.empty())).hasMessageContaining("limit of 50 MB");
    Path sparse = workbook("", "", "<row><c r=\"XFD1\"/></row>".repeat(3200));
    assertThatThrownBy(() -> read(sparse, Optional.empty())).hasMessageContaining("gaps");
    Path damaged = workbook("", "", row("a") + "<row><c><v>1</c></row>");
    assertThatThrownBy(() -> read(damaged, Optional.empty()))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("what follows row 1 is damaged");
    Files.write(damaged, Arrays.copyOf(Files.readAllBytes(damaged), 300));
    assertThatThrownBy(() -> read(damaged, Optional.empty())).hasMessageContaining("cut short");
  }

  private static String row(String text) {
    return "<row><c t=\"inlineStr\"><is><t>" + text + "</t></is></c></row>";
  }

  private static List<TableRow> read(Path file, Optional<String> sheet, String... columns)
      throws IOException {
    List<TableRow> rows = new ArrayList<>();
    try (RowReader reader =
        new XlsxFormat(new XlsxFormat.Settings(sheet)).open(file, List.of(columns))) {
      for (Optional<TableRow> row = reader.next(); row.isPresent(); row = reader.next()) {
        rows.add(row.get());
      }
    }
    return rows;
  }

  private Path workbook(String properties, String shared, String... sheets) throws IOException {
    Map<String, String> parts = new LinkedHashMap<>();
    String listed = "";
    String related = "";
    for (int i = 1; i <= sheets.length; i++) {
      listed += "<sheet name=\"S%d\" r:id=\"r%d\"/>".formatted(i, i);
      related += "<Relationship Id=\"r%d\" Target=\"s%d.xml\"/>".formatted(i, i);
      parts.put("xl/s" + i + ".xml", "<w><sheetData>" + sheets[i - 1] + "</sheetData></w>");
    }
    String override = "<Override PartName=\"/xl/%1$s.xml\" ContentType=\"" + TYPE + "%1$s+xml\"/>";
    parts.put(
        "[Content_Types].xml",
        "<Types>"
            + override.formatted("styles")
            + override.formatted("sharedStrings")
            + "</Types>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r=\"%s\">%s<sheets>%s</sheets></workbook>"
            .formatted(RELATIONS, properties, listed));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + related + "</Relationships>");
    parts.put("xl/styles.xml", STYLES);
    parts.put("xl/sharedStrings.xml", "<sst><si><t>" + shared + "</t></si></sst>");
    Path file = Files.createTempFile(folder, "book", ".xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return file;
  }
}
