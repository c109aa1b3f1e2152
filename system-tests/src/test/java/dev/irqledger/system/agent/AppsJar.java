package dev.irqledger.system.agent;

import dev.irqledger.system.apps.Books;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.commons.ClassRemapper;
import net.bytebuddy.jar.asm.commons.Remapper;

/** The test applications as a jar: a module, an agent, or the user of a relocated Netty. */
final class AppsJar {
    static final String STOCK_NETTY = "io/netty/";

    private AppsJar() {}

    static Path write(Path jar, Map<String, String> attributes, String nettyRoot) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        attributes.forEach(manifest.getMainAttributes()::putValue);
        Remapper relocation = new Remapper(Opcodes.ASM9) {
            @Override
            public String map(String name) {
                return name.replace(STOCK_NETTY, nettyRoot);
            }
        };
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
                Stream<Path> classes = Files.list(
                        Launch.APPS.resolve(Books.class.getPackageName().replace('.', '/')))) {
            for (Path file : classes.toList()) {
                ClassWriter writer = new ClassWriter(0);
                new ClassReader(Files.readAllBytes(file)).accept(new ClassRemapper(writer, relocation), 0);
                out.putNextEntry(new JarEntry(Launch.APPS.relativize(file).toString()));
                out.write(writer.toByteArray());
            }
        }
        return jar;
    }
}
