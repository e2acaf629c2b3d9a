package reclaimsim.ozone;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;

/** Reaches the few members that Ozone keeps private, and stands in for wide interfaces. */
final class Reflect {
  /** One method of a stand-in. */
  interface Body {
    Object run(Object[] arguments) throws Exception;
  }

  private Reflect() {}

  static Object get(Object owner, String name) {
    try {
      return field(owner, name).get(owner);
    } catch (ReflectiveOperationException e) {
      throw new AdapterFault("this release has no field " + name, e);
    }
  }

  static void set(Object owner, String name, Object value) {
    try {
      field(owner, name).set(owner, value);
    } catch (ReflectiveOperationException e) {
      throw new AdapterFault("this release has no field " + name, e);
    }
  }

  static Object call(Object owner, String name, Object... arguments) throws Exception {
    for (Method method : owner.getClass().getDeclaredMethods()) {
      if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
        method.setAccessible(true);
        return invoke(method, owner, arguments);
      }
    }
    throw new AdapterFault("this release has no method " + name, null);
  }

  /** Throws what the method throws, unwrapped. */
  static Object invoke(Method method, Object owner, Object... arguments) throws Exception {
    try {
      return method.invoke(owner, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Exception cause) {
        throw cause;
      }
      throw (Error) e.getCause();
    }
  }

  static <T> T construct(Class<T> type, Object... arguments) {
    try {
      Constructor<?> only = type.getDeclaredConstructors()[0];
      only.setAccessible(true);
      return type.cast(only.newInstance(arguments));
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new AdapterFault("cannot construct " + type.getName(), e);
    }
  }

  /** An object with these methods. Calling any other is the adapter's fault. */
  static <T> T standIn(Class<T> type, Map<String, Body> methods) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> {
              Body body = methods.get(method.getName());
              if (body == null) {
                throw new AdapterFault("no stand-in for " + method, null);
              }
              return body.run(arguments);
            }));
  }

  private static Field field(Object owner, String name) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
