#include "sim/adapter/courier.h"

#include <sys/socket.h>

#include <cstring>

namespace reclaimsim {
namespace {

struct Parcel {
  Parcel() {
    message.msg_iov = &body;
    message.msg_iovlen = 1;
    message.msg_control = control.data();
    message.msg_controllen = control.size();
  }
  Parcel(const Parcel&) = delete;
  Parcel& operator=(const Parcel&) = delete;

  int error = 0;
  iovec body = {&error, sizeof error};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control = {};
  msghdr message = {};
};

}  // namespace

Courier::Courier() {
  std::array<int, 2> ends = {};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot make a pair of sockets");
  }
  sender = Descriptor(ends[0]);
  receiver = Descriptor(ends[1]);
}

bool send_descriptor(int sender, int descriptor) {
  Parcel parcel;
  if (descriptor < 0) {
    parcel.error = errno;
    parcel.message.msg_controllen = 0;
  } else if (cmsghdr* const header = CMSG_FIRSTHDR(&parcel.message)) {
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    header->cmsg_len = CMSG_LEN(sizeof descriptor);
    std::memcpy(CMSG_DATA(header), &descriptor, sizeof descriptor);
  }
  return sendmsg(sender, &parcel.message, MSG_NOSIGNAL) > 0 && descriptor >= 0;
}

Descriptor receive_descriptor(const Descriptor& receiver) {
  Parcel parcel;
  ssize_t count = 0;
  do {
    count = recvmsg(receiver.number(), &parcel.message, MSG_CMSG_CLOEXEC);
  } while (count < 0 && errno == EINTR);
  int descriptor = -1;
  if (const cmsghdr* const header = count > 0 ? CMSG_FIRSTHDR(&parcel.message) : nullptr) {
    std::memcpy(&descriptor, CMSG_DATA(header), sizeof descriptor);
  }
  errno = parcel.error;
  return Descriptor(descriptor);
}

}  // namespace reclaimsim
