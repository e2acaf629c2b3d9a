// A system in its own terms: its names for settings, its options file, and programs that call its
// API. Each part is optional.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reclaimsim/trace.h"

namespace reclaimsim {

// What an options file says, as settings.
struct Configuration {
  enum class Basis {
    stated,
    scaled,   // stated, but out of a short run's reach, so a seed may draw its own
    implied,  // follows from the file, and is no option: a replayed trace keeps its own
    guessed,  // the same, but the file does not settle it, so it rules out no finding
  };

  // Each has every setting that the file fixes, defaults too. A seed takes one. There are several
  // if the file describes more parts, such as column families, than one run has.
  std::vector<Values> variants = {};
  std::map<std::string, Basis, std::less<>> bases = {};  // of those that are not simply stated
  std::vector<std::string> never_drawn = {};             // events, as --without names them
  std::vector<std::string> remarks = {};                 // on what is scaled, or not honoured
};

struct Native {
  // For a key or a value that the subject does not declare: the settings that it stands for, each
  // of which must stand for itself. Nothing for an unknown key; InputError for a bad value.
  // `PART.NAME`, where NAME is declared, must mean that setting for one part of the system.
  std::function<std::optional<Values>(std::string_view key, std::string_view value)> read_setting =
      {};

  // For --options-file. `text` is UTF-8, and `on_top` wins over it. Throws InputError, with the
  // file and the line.
  std::function<Configuration(std::string_view text, std::string_view file_name,
                              const Values& on_top)>
      read_options = {};

  // False if a finding that needs another value of this setting may strike all the same, as when it
  // is a size that real data reaches.
  std::function<bool(std::string_view setting, const Values& settings)> rules_out = {};

  // For `export`. The trace is replayed in a world from `open_for_export`, and `write_program`
  // gets the events that ran with the notes of each. It throws InputError if no program can do it.
  std::function<std::unique_ptr<World>(const Setup&, Recorder&)> open_for_export = {};
  std::function<std::string(const Trace&, std::span<const std::vector<std::string>> notes,
                            const std::optional<Failure>&)>
      write_program = {};
};

}  // namespace reclaimsim
