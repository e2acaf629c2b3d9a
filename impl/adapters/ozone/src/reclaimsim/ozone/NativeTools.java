package reclaimsim.ozone;

import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdds.utils.NativeLibraryLoader;

/** Ozone's native reader of SST files, without which there is no defrag and diffs scan in full. */
final class NativeTools {
  /** `launch` has asked the dynamic linker. */
  static final boolean USABLE = Boolean.getBoolean("reclaimsim.native");

  private NativeTools() {}

  /** Or each new manager would unpack the library three times, only to fail to load it. */
  static void install() {
    if (USABLE) {
      return;
    }
    NativeLibraryLoader none =
        new NativeLibraryLoader(Map.of()) {
          @Override
          public synchronized boolean loadLibrary(String name, List<String> dependencies) {
            return false;
          }
        };
    Reflect.set(NativeLibraryLoader.getInstance(), "instance", none);
  }
}
