package org.apache.hadoop.util;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Stands before Hadoop's class of this name on the class path, because Ozone reads the time of day
 * from it and offers no other way to move that on.
 */
public final class Time {
  private static final AtomicLong MILLIS = new AtomicLong(System.currentTimeMillis());

  private Time() {}

  /** Moves the time of day on. */
  public static void advance(Duration by) {
    MILLIS.addAndGet(by.toMillis());
  }

  /**
   * Never the same twice, so that whether a time changed does not depend on the machine's speed.
   */
  public static long now() {
    return MILLIS.incrementAndGet();
  }

  public static long getUtcTime() {
    return now();
  }

  public static long monotonicNow() {
    return monotonicNowNanos() / 1_000_000;
  }

  public static long monotonicNowNanos() {
    return System.nanoTime();
  }

  public static String formatTime(long millis) {
    return Instant.ofEpochMilli(millis).toString();
  }
}
