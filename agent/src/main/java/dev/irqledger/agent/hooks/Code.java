package dev.irqledger.agent.hooks;

import dev.irqledger.agent.bridge.Bridge;
import java.lang.reflect.Method;
import java.util.Map;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/** The few instructions that hooks are made of. A hook leaves the operand stack as it found it. */
final class Code {
    /** The most that any hook pushes. */
    static final int MAX_EXTRA_STACK = 6;

    private final MethodVisitor out;
    private final String className;
    private final Map<String, String> fieldDescriptors;
    private final boolean isStatic;

    Code(MethodVisitor out, String className, Map<String, String> fieldDescriptors, boolean isStatic) {
        this.out = out;
        this.className = className;
        this.fieldDescriptors = fieldDescriptors;
        this.isStatic = isStatic;
    }

    /** Copies the int on top of the stack. */
    Code dup() {
        return plain(Opcodes.DUP);
    }

    /** Copies the long, or the two narrower values, on top of the stack. */
    Code dup2() {
        return plain(Opcodes.DUP2);
    }

    Code swap() {
        return plain(Opcodes.SWAP);
    }

    Code toLong() {
        return plain(Opcodes.I2L);
    }

    Code one() {
        return plain(Opcodes.ICONST_1);
    }

    /** Pushes {@code this}. */
    Code receiver() {
        if (isStatic) {
            throw new IllegalStateException("a method has become static");
        }
        return objectArgument(0);
    }

    /** Pushes the argument in this local variable; the first is 1, and a long takes two. */
    Code intArgument(int local) {
        out.visitVarInsn(Opcodes.ILOAD, local);
        return this;
    }

    Code objectArgument(int local) {
        out.visitVarInsn(Opcodes.ALOAD, local);
        return this;
    }

    /** Pushes the object that encloses this one. */
    Code outer() {
        String descriptor = fieldDescriptors.get("this$0");
        if (descriptor == null) {
            throw new IllegalStateException("it is no longer an inner class");
        }
        return field("this$0", descriptor);
    }

    Code field(String name, String descriptor) {
        receiver().out.visitFieldInsn(Opcodes.GETFIELD, className, name, descriptor);
        return this;
    }

    Code cast(String type) {
        out.visitTypeInsn(Opcodes.CHECKCAST, type);
        return this;
    }

    Code callInterface(String owner, String name, String descriptor) {
        out.visitMethodInsn(Opcodes.INVOKEINTERFACE, owner, name, descriptor, true);
        return this;
    }

    Code callVirtual(String owner, String name, String descriptor) {
        out.visitMethodInsn(Opcodes.INVOKEVIRTUAL, owner, name, descriptor, false);
        return this;
    }

    /** Ends a hook: passes what was pushed to the bridge's static method of this name. */
    void bridge(String name) {
        for (Method method : Bridge.class.getMethods()) {
            if (method.getName().equals(name)) {
                out.visitMethodInsn(
                        Opcodes.INVOKESTATIC,
                        Type.getInternalName(Bridge.class),
                        name,
                        Type.getMethodDescriptor(method),
                        false);
                return;
            }
        }
        throw new IllegalStateException("the bridge has no method " + name);
    }

    private Code plain(int opcode) {
        out.visitInsn(opcode);
        return this;
    }
}
