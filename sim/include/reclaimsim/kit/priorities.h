// Priorities for PCT (Burckhardt, Kothari, Musuvathi and Nagarakatte, 2010): of the actors that can
// go on, the highest always does, and at a few random points the running one drops below all
// others. That keeps one narrow window open for long, which a uniform choice seldom does.
#pragma once

#include <map>
#include <string>

#include "reclaimsim/choices.h"

namespace reclaimsim::kit {

class Priorities {
 public:
  // An actor gets a random one when it is first asked about.
  std::int64_t of(const std::string& actor, Choices& choices) {
    const auto [entry, is_new] = priorities_.try_emplace(actor);
    if (is_new) entry->second = static_cast<std::int64_t>(choices.below(kRandomOnes));
    return entry->second;
  }
  void put_first(const std::string& actor) { priorities_[actor] = ++highest_; }
  void put_last(const std::string& actor) { priorities_[actor] = --lowest_; }

 private:
  static constexpr std::int64_t kRandomOnes = 1 << 30;
  std::map<std::string, std::int64_t> priorities_;
  std::int64_t lowest_ = 0;
  std::int64_t highest_ = kRandomOnes;
};

}  // namespace reclaimsim::kit
