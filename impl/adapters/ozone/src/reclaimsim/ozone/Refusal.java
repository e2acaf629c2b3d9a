package reclaimsim.ozone;

import java.io.IOException;

/** A request that is refused with a known status, mostly by a check that belongs to a client. */
final class Refusal extends IOException {
  private static final long serialVersionUID = 1;

  Refusal(String status) {
    super(status);
  }
}
