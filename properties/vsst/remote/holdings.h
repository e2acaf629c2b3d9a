// Who uses which file, as far as can be told from outside a store.
//
// An iterator on the live keys must keep the version at which it was opened. When a snapshot pins
// a version cannot be seen, so it may keep any file that exists between its birth and the end of
// the next flush. An iterator may keep any file that exists at its birth.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "properties/vsst/target/target.h"

namespace reclaimsim::vsst {

class Holdings {
 public:
  struct Contents {
    std::array<std::vector<TableInfo>, kMostLevels> levels;
    std::set<std::string> other_files;  // of values that the tables point to
  };

  [[nodiscard]] const Contents& latest() const { return *latest_; }
  void set_latest(Contents contents);
  void set_files(std::set<std::string> files);

  void open(const Reader& reader, const Reader& source);
  void close(const Reader& reader);
  void flushed();
  void restarted() { holders_.clear(); }

  void tell(Changes& changes);
  [[nodiscard]] std::vector<Use> users_of(const std::string& file) const;

 private:
  struct Holder {
    std::shared_ptr<const Contents> must_keep;
    std::set<std::string> may_keep;
    bool is_pinned = true;
  };

  std::shared_ptr<const Contents> latest_ = std::make_shared<Contents>();
  std::set<std::string> files_;
  std::map<std::string, Holder> holders_;
  bool changed_ = false;
  Contents told_;
  std::set<std::string> told_files_;
};

}  // namespace reclaimsim::vsst
