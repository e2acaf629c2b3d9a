// The harness's end of the adapter protocol: a system in another process, spoken to in JSON lines.
// docs/adapters.md has the protocol. Only a subject that offers `--against` needs this header, and
// with it nlohmann's JSON library.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <nlohmann/json.hpp>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "reclaimsim/prefixes.h"
#include "reclaimsim/trace.h"

namespace reclaimsim {

// The adapter's answer to `hello`.
struct Greeting {
  std::string subject;
  std::string system;
  std::string release;
  std::set<std::string, std::less<>> can = {};
  std::vector<std::string> bugs = {};  // planted ones, which `open` may ask for
  bool repeats = true;
  std::uint64_t worlds = 0;  // that one process should serve; 0 for any number
  nlohmann::json whole = nlohmann::json::object();  // with the members that only its subject knows
  bool disk = false;                                // its files lie on the harness's disk
  bool slow = false;
};

// What the harness's disk has done to a system.
struct Outage {
  bool is_dead = false;       // since the last `restart`, a kill or a power loss has struck
  bool is_gone = false;       // and the process was killed, so its last answer may be missing
  bool met_error = false;     // or an error has, which the system may or may not have noticed
  Loss loss = Loss::process;  // the worst of the faults that the last `restart` ended
};

// Serves one world at a time. The system's crash or hang leaves a call as an exception, which the
// harness reports as `no-abort` or `no-hang`: let it pass, and make no call from a destructor. A
// fault of the adapter itself is a HarnessError.
class Adapter {
 public:
  virtual ~Adapter() = default;

  [[nodiscard]] virtual const Greeting& greeting() const = 0;
  [[nodiscard]] bool can(std::string_view what) const { return greeting().can.contains(what); }

  // Gives the subject what the greeting says: the system, whether it repeats, its planted bugs and
  // the settings that it obeys, beside those of the harness, which hold for any system.
  // `why_not` gives the reason why the system cannot be given an event, or nothing.
  void set_up(Subject& subject, const std::function<bool(std::string_view)>& is_harness_setting,
              const std::function<std::string(const Event&)>& why_not) const;

  // Drops the previous world, and begins an empty one.
  virtual nlohmann::json open(const Setup& setup) = 0;

  // The answer is an object. Strings must be UTF-8, so the subject encodes names that may not be.
  virtual nlohmann::json call(const nlohmann::json& request) = 0;

  // The open world's disk if the greeting has `disk`, and else null. Arm or strike faults on it,
  // and leave its restart to the request `restart`. Until then a dead system answers `{}`.
  [[nodiscard]] virtual std::shared_ptr<Disk> disk() const { return nullptr; }
  [[nodiscard]] virtual Outage outage() const { return {}; }

  // Returns read(answer). A missing field or a wrong type in there is a malformed answer.
  template <typename Read>
  auto call(const nlohmann::json& request, Read&& read) {
    const nlohmann::json answer = call(request);
    try {
      return std::forward<Read>(read)(answer);
    } catch (const nlohmann::json::exception& error) {
      malformed(error.what());
    }
  }

  // Throws a HarnessError that shows the last request, its answer and the end of the log.
  [[noreturn]] void malformed(std::string_view cause) {
    throw HarnessError(describe_malformed(cause));
  }

  // While a world is open, these list a misspelt word in the report, with the nearest known one.
  // The second does so for the words of `can`, and for the greeting's members beside the
  // envelope's.
  static void warn_if_unknown(std::string_view what, std::string_view word,
                              std::span<const std::string> known);
  void warn_of_greeting(std::span<const std::string> known_words,
                        std::vector<std::string> own_members = {}) const;

 private:
  [[nodiscard]] virtual std::string describe_malformed(std::string_view cause) = 0;
};

}  // namespace reclaimsim
