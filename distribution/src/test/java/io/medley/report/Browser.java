package io.medley.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/**
 * Headless Chromium from the PATH, shared by the tests of a class. Each test opens one page, which
 * must log nothing and ask for nothing but itself.
 */
final class Browser implements BeforeEachCallback, AfterEachCallback, AfterAllCallback {
  private ChromeDriver driver;

  @Override
  public void beforeEach(ExtensionContext context) {
    if (driver == null) {
      start();
    }
  }

  // Naming both programs keeps Selenium from downloading any.
  private void start() {
    Optional<File> chromium = onPath("chromium").or(() -> onPath("chromium-browser"));
    Optional<File> chromedriver = onPath("chromedriver");
    assumeTrue(
        chromium.isPresent() && chromedriver.isPresent(),
        "The report's browser tests need chromium and chromedriver on the PATH");
    ChromeOptions options = new ChromeOptions().setBinary(chromium.get());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }

    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.ALL);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    options.setCapability("goog:loggingPrefs", logs);
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.get()).build(),
            options);
  }

  private static Optional<File> onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }

  void open(Path page, int width) {
    driver.manage().window().setSize(new Dimension(width, 900));
    log(LogType.BROWSER);
    log(LogType.PERFORMANCE);
    driver.get(page.toUri().toString());
  }

  /** Changes the window's width, and waits until the page has answered. */
  void resize(int width) {
    driver.manage().window().setSize(new Dimension(width, 900));
    driver.executeAsyncScript(
        "const wait = (n) => n ? requestAnimationFrame(() => wait(n - 1)) : arguments[0](); wait(5);");
  }

  void downloadTo(Path folder) {
    driver.executeCdpCommand(
        "Page.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (driver == null || context.getExecutionException().isPresent()) {
      return;
    }
    assertThat(log(LogType.BROWSER)).isEmpty();
    assertThat(log(LogType.PERFORMANCE))
        .filteredOn(event -> event.contains("\"Network.requestWillBeSent\""))
        .filteredOn(event -> event.contains("\"documentURL\":\"file:"))
        .filteredOn(event -> !event.contains("\"url\":\"data:"))
        .singleElement()
        .asString()
        .contains("\"type\":\"Document\"");
  }

  private List<String> log(String type) {
    return driver.manage().logs().get(type).getAll().stream().map(LogEntry::getMessage).toList();
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  List<String> texts(String selector) {
    return driver.findElements(By.cssSelector(selector)).stream()
        .map(element -> element.getDomProperty("textContent"))
        .toList();
  }

  void click(String tag, String text) {
    driver.findElement(By.xpath("//" + tag + "[.='" + text + "']")).click();
  }

  Actions mouse() {
    return new Actions(driver);
  }

  /** Evaluates JavaScript in which {@code figure} is the figure with this title. */
  Object evaluate(String title, String expression) {
    return driver.executeScript(
        """
        const figure = [...document.querySelectorAll("figure")].map((node) => node.figure)
            .find((one) => one.description.title === arguments[0]);
        return\s"""
            + expression,
        title);
  }

  List<Double> numbers(String title, String expression) {
    return ((List<?>) evaluate(title, expression))
        .stream().map(number -> ((Number) number).doubleValue()).toList();
  }

  /** The values of the curve with this label. */
  List<Double> curve(String title, String label) {
    String layer = "figure.description.layers.find((layer) => layer.label === '" + label + "')";
    return numbers(title, layer + ".values.filter((value) => value != null)");
  }

  /** The low or high edge of the figure's first band. */
  List<Double> band(String title, String edge) {
    String band = "figure.description.layers.find((layer) => layer.band).band.";
    return numbers(title, band + edge + ".filter((value) => value != null)");
  }

  @Override
  public void afterAll(ExtensionContext context) {
    if (driver != null) {
      driver.quit();
    }
  }
}
