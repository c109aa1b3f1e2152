package dev.irqledger.agent.hooks;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Weaves hooks into one class with Byte Buddy's ASM layer. Its higher layers would load hundreds of classes at
 * start-up, and cannot reach the inside of a method, where several of these hooks must sit.
 */
final class Weaver extends ClassVisitor {
    private static final int MAJOR_VERSION_OFFSET = 6;

    private final String className;
    private final List<Hook> hooks;
    private final Set<Hook> placed = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<String, String> fieldDescriptors = new HashMap<>();

    private Weaver(ClassWriter writer, String className, List<Hook> hooks) {
        super(Opcodes.ASM9, writer);
        this.className = className;
        this.hooks = hooks;
    }

    /** Throws an {@link IllegalStateException} if the class is not what the hooks were written for. */
    static byte[] weave(byte[] original, List<Hook> hooks) {
        // ASM refuses the classes of a Java that is newer than itself, though straight-line code suits them all.
        short version = ByteBuffer.wrap(original).getShort(MAJOR_VERSION_OFFSET);
        ClassReader reader = new ClassReader(withVersion(original.clone(), (short) Math.min(version, Opcodes.V17)));
        ClassWriter writer = new ClassWriter(reader, 0);
        Weaver weaver = new Weaver(writer, reader.getClassName(), hooks);
        reader.accept(weaver, 0);
        for (Hook hook : hooks) {
            if (hook.essential() && !weaver.placed.contains(hook)) {
                throw new IllegalStateException("it has no " + (hook.method() + " " + hook.callee()).strip());
            }
        }
        return withVersion(writer.toByteArray(), version);
    }

    private static byte[] withVersion(byte[] classFile, short version) {
        return ByteBuffer.wrap(classFile)
                .putShort(MAJOR_VERSION_OFFSET, version)
                .array();
    }

    @Override
    public FieldVisitor visitField(
            int access, String name, String descriptor, @Nullable String signature, @Nullable Object value) {
        fieldDescriptors.put(name, descriptor);
        return super.visitField(access, name, descriptor, signature, value);
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String name, String descriptor, @Nullable String signature, String @Nullable [] exceptions) {
        MethodVisitor out = super.visitMethod(access, name, descriptor, signature, exceptions);
        List<Hook> own = new ArrayList<>();
        for (Hook hook : hooks) {
            if ((name + descriptor).startsWith(hook.method()) && (access & Opcodes.ACC_BRIDGE) == 0) {
                own.add(hook);
            }
        }
        Code code = new Code(out, className, fieldDescriptors, (access & Opcodes.ACC_STATIC) != 0);
        return own.isEmpty() ? out : new MethodWeaver(out, own, code);
    }

    private final class MethodWeaver extends MethodVisitor {
        private final List<Hook> own;
        private final Code code;

        MethodWeaver(MethodVisitor out, List<Hook> own, Code code) {
            super(Opcodes.ASM9, out);
            this.own = own;
            this.code = code;
        }

        @Override
        public void visitCode() {
            super.visitCode();
            place(Hook.Place.ENTRY, "");
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
                place(Hook.Place.EXIT, "");
            }
            super.visitInsn(opcode);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            String call = owner + "." + name + descriptor;
            place(Hook.Place.BEFORE_CALL, call);
            super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
            place(Hook.Place.AFTER_CALL, call);
        }

        @Override
        public void visitMaxs(int maxStack, int maxLocals) {
            super.visitMaxs(maxStack + Code.MAX_EXTRA_STACK, maxLocals);
        }

        private void place(Hook.Place place, String call) {
            for (Hook hook : own) {
                if (hook.place() == place && call.contains(hook.callee())) {
                    hook.code().accept(code);
                    placed.add(hook);
                }
            }
        }
    }
}
