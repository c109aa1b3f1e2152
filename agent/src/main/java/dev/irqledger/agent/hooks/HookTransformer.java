package dev.irqledger.agent.hooks;

import dev.irqledger.agent.bridge.Bridge;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hooks the datagram classes as they load, so that an application pays only for those that it uses. */
public final class HookTransformer implements ClassFileTransformer {
    private final Instrumentation instrumentation;
    private final Consumer<String> warnings;

    public HookTransformer(Instrumentation instrumentation, Consumer<String> warnings) {
        this.instrumentation = instrumentation;
        this.warnings = warnings;
    }

    public void install() {
        // Loads Target now: from inside transform(), loading it would call transform() again.
        Target.of("");
        instrumentation.addTransformer(this, true);
        retransformLoaded();
    }

    /** Puts the original code back. */
    public void remove() {
        instrumentation.removeTransformer(this);
        retransformLoaded();
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String className,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] classFile) {
        Target target = className == null ? null : Target.of(className);
        if (className == null || target == null) {
            return null;
        }
        try {
            if (Class.forName(Bridge.class.getName(), false, loader) != Bridge.class) {
                throw new ClassNotFoundException();
            }
            return Weaver.weave(classFile, target.hooks(className, classFile));
        } catch (ClassNotFoundException e) {
            warn(className, "its class loader does not delegate " + Bridge.class.getPackageName() + " to the JVM's");
        } catch (RuntimeException | LinkageError e) {
            warn(className, String.valueOf(e.getMessage()));
        }
        return null;
    }

    private void retransformLoaded() {
        for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
            String name = loaded.getName();
            if (name.contains("Datagram") && Target.of(name.replace('.', '/')) != null) {
                try {
                    instrumentation.retransformClasses(loaded);
                } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
                    warn(name, e.toString());
                }
            }
        }
    }

    private void warn(String className, String cause) {
        warnings.accept("cannot hook " + className.replace('/', '.') + ", as " + cause
                + ". Its datagrams are not counted by thread.");
    }
}
