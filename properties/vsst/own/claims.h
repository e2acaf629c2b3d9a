// The files that each reader has a right to keep. They follow from the client's calls and the tree
// at that time, and never from what the store says that a reader has pinned.
//
// An iterator may keep the tree that it was opened on. A snapshot may keep nothing, since
// compactions preserve what it sees, until an excise cuts the tree: then it may keep that tree.
#pragma once

#include <map>
#include <set>
#include <string>

#include "impl/vsst/reads/read_view.h"
#include "properties/vsst/target/target.h"

namespace reclaimsim::vsst {

class Claims {
 public:
  using Files = std::set<FileNumber>;

  // What an excise puts at risk. Take it just before the excise is applied.
  struct Threat {
    Files files = {};
    bool cuts_a_table = false;
  };
  [[nodiscard]] std::optional<Threat> threat_of(const Span& excise, const ReadView& latest) const;
  void excised(const Threat& threat);

  void take_snapshot(const std::string& name) { snapshots_[name] = {}; }
  void open_iterator(const std::string& name, const Reader& source, const Levels& latest);
  void release(const Reader& reader);

  [[nodiscard]] bool cover(FileNumber file) const;
  void fingerprint(Hasher& hasher) const;

 private:
  struct Claim {
    Files files = {};
    bool is_final = false;  // the reader has left the latest version for good
  };

  std::map<std::string, Claim> snapshots_;
  std::map<std::string, Claim> iterators_;
};

}  // namespace reclaimsim::vsst
