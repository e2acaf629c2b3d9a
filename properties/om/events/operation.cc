#include "properties/om/events/operation.h"

namespace reclaimsim::om {

const kit::Operations<Operation>& operations() {
  static const kit::Operations<Operation> kAll = {
      bucket_operations(), key_operations(),        writer_operations(),     upload_operations(),
      read_operations(),   background_operations(), surrounding_operations()};
  return kAll;
}

Event Drawer::event(const std::string& word) { return operations().draw(word, *this); }

}  // namespace reclaimsim::om
