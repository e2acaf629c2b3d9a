package reclaimsim.ozone;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.reflections.vfs.Vfs;

/**
 * Each new manager parses whole jars to find its annotated validators and upgrade actions. This
 * shows it only the classes that mention those annotations, and reads each jar once.
 */
final class ClassScan implements Vfs.UrlType {
  private static final List<String> ANNOTATIONS =
      List.of("/RequestFeatureValidator;", "/UpgradeActionOm;");

  private record Listing(String getPath, List<Vfs.File> getFiles) implements Vfs.Dir {}

  private record Kept(String getName, String getRelativePath, byte[] bytes) implements Vfs.File {
    @Override
    public InputStream openInputStream() {
      return new ByteArrayInputStream(bytes);
    }
  }

  private final List<Vfs.UrlType> usual = List.copyOf(Vfs.getDefaultUrlTypes());
  private final Map<String, Listing> listings = new ConcurrentHashMap<>();

  static void install() {
    Vfs.addDefaultURLTypes(new ClassScan());
  }

  @Override
  public boolean matches(URL url) {
    return true;
  }

  @Override
  public Vfs.Dir createDir(URL url) {
    return listings.computeIfAbsent(url.toString(), path -> new Listing(path, read(url)));
  }

  private List<Vfs.File> read(URL url) {
    List<Vfs.File> kept = new ArrayList<>();
    Vfs.Dir jar = Vfs.fromURL(url, usual);
    for (Vfs.File file : jar.getFiles()) {
      if (!file.getName().endsWith(".class")) {
        continue;
      }
      try (InputStream in = file.openInputStream()) {
        byte[] bytes = in.readAllBytes();
        if (ANNOTATIONS.stream()
            .anyMatch(new String(bytes, StandardCharsets.ISO_8859_1)::contains)) {
          kept.add(new Kept(file.getName(), file.getRelativePath(), bytes));
        }
      } catch (IOException e) {
        throw new AdapterFault("cannot read " + url, e);
      }
    }
    jar.close();
    return kept;
  }
}
