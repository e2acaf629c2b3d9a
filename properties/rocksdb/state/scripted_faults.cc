#include "properties/rocksdb/state/scripted_faults.h"

#include <algorithm>

#include "properties/rocksdb/target/files.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// A table or a temporary file that is not synced is of no use whole or torn.
void list_log_lengths(Script& script, rocksdb::Env& env, const std::string& directory,
                      std::vector<Code>& lengths) {
  for (const std::string& name : names_in(env, directory)) {
    const std::string path = fmt::format("{}/{}", directory, name);
    std::uint64_t length = 0;
    if (!name.ends_with(".log") && !name.starts_with("MANIFEST-")) {
      list_log_lengths(script, env, path, lengths);
    } else if (env.GetFileSize(path, &length).ok()) {
      lengths.push_back(script.code("{{}, {}}", Path{path}, length));
    }
  }
}

}  // namespace

void script_fault_event(Script& script, const Event& event) {
  if (!script) return;
  std::string kind(event.arguments.empty() ? "kill" : event.argument(0));
  std::ranges::replace(kind, '-', '_');
  if (event.word == "crash") return script.line("faults.strike(Fault::{});", Code{kind});
  script.line("faults.arm(Fault::{}, /*after=*/{}, /*times=*/{}{});", Code{kind},
              event.number("after", 0), event.number("times", 0),
              Code{event.option("half") == "yes" ? ", /*writes_half=*/true" : ""});
}

void script_last_strike(Script& script, const Disk& disk) {
  if (!script) return;
  // As in "a kill struck at: write /db/000004.log, 20 bytes".
  const std::string& sentence = disk.strikes().back();
  const std::size_t verb = sentence.find(": ") + 2;
  const std::size_t path = sentence.find(' ', verb) + 1;
  std::string file = sentence.substr(path, sentence.find_first_of(" ,", path) - path);
  if (file.ends_with('/')) file.pop_back();
  script.line("faults.expect_strike_at({});", sentence.substr(verb, path - verb) + "disk" + file);
}

void script_restart(Script& script, const Disk& disk) {
  if (!script) return;
  const Fault fault = *disk.struck();
  if (fault.kind != Fault::Kind::power_loss || fault.tear == 0) {
    return script.line("faults.restart();");
  }
  Disk survivor(disk);
  survivor.restart();
  std::vector<Code> lengths;
  list_log_lengths(script, *survivor.env(), "", lengths);
  script.line("faults.restart(/*spared=*/{});", lengths);
}

}  // namespace reclaimsim::rocksdb_subject
