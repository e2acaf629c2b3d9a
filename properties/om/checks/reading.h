// Reads from the target and from the model, and compares. Each returns the reply in a few words.
#pragma once

#include <string>
#include <string_view>

#include "properties/om/checks/rig.h"

namespace reclaimsim::om {

class Reading {
 public:
  // For an event, whose notes then show the rows.
  explicit Reading(Rig& rig) : Reading(rig, kReadMatchesModel, rig.chronicle != nullptr) {}

  std::string get(const request::Get& request);
  std::string list(request::List request);
  std::string through(const ReaderHandle& reader);
  std::string diff(const request::Diff& request);
  // These two go through every page.
  std::string parts(request::ListParts request);
  std::string uploads(request::ListUploads request);
  // One page of any listing. It moves the cursor past what that page has.
  std::string page(Cursor& cursor);

  // Every bucket, snapshot and upload.
  static void everything(Rig& rig, std::string_view property);

 private:
  template <typename Item>
  struct Expected;
  struct Source {
    std::string_view action;
    std::string_view bucket;
    std::string_view snapshot = {};
  };

  Reading(Rig& rig, std::string_view property, bool shows_rows)
      : rig_(rig), property_(property), shows_rows_(shows_rows) {}

  template <typename Item>
  std::string compare(const Source& source, const Expected<Item>& expected, const Request& request,
                      std::vector<Item> Answer::* items);

  std::string page_of_keys(request::List& request);
  std::string page_of_parts(request::ListParts& request);
  std::string page_of_uploads(request::ListUploads& request, std::uint64_t& after_number);
  std::string every_page(Cursor cursor);

  Rig& rig_;
  std::string_view property_;
  bool shows_rows_;
  std::size_t found_ = 0;  // on all pages so far
  bool more_ = false;      // after the last of them
};

}  // namespace reclaimsim::om
