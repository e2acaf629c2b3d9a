package reclaimsim.ozone;

/** A fault of the adapter or of its input. It is never reported as Ozone's. */
final class AdapterFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  AdapterFault(String message, Throwable cause) {
    super(cause == null ? message : message + ": " + cause, cause);
  }
}
