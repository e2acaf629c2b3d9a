#include "sim/cli/command.h"

namespace reclaimsim {

Option junit_option() { return {"--junit", "FILE", "Write a JUnit XML report"}; }

Option out_option() { return {"--out", "DIR", "Where failing traces go (reclaimsim-out)"}; }

Option hang_option() {
  return {"--hang-after", "TIME", "An event that computes or blocks this long is a hang (10s)"};
}

Option trace_bug_option() {
  return {"--bug", "NAME|none", "Switch on this planted bug in place of the trace's own"};
}

Option require_probes_option() {
  return {"--require-probes", "", "Fail if a coverage point was never reached"};
}

Option trace_set_option() {
  return {"--set", "KEY=VALUE", "Replace one of the trace's settings; may repeat", true};
}

Option shrink_time_option() {
  return {"--shrink-time", "TIME", "Shrink each failure for at most this long (60s; 0 for none)"};
}

Option known_option() {
  return {"--known", "PATH", "A finding, or a folder of them: count these, and go on; may repeat",
          true};
}

Option options_file_option() {
  return {"--options-file", "FILE", "Take the system's options from this file; --set goes on top"};
}

Option against_option() {
  return {"--against", "PROGRAM", "Test the system behind this adapter in place of our own"};
}

}  // namespace reclaimsim
