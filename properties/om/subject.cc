#include "properties/om/subject.h"

#include "properties/om/own/subject.h"
#include "properties/om/remote/subject.h"

namespace reclaimsim::om {

Subject subject() {
  Subject made = own_subject();
  made.against = remote_subject;
  return made;
}

}  // namespace reclaimsim::om
