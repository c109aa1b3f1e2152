package dev.irqledger.agent.hooks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HookTransformerTest {
    private static final String CHANNEL = "sun/nio/ch/DatagramChannelImpl";
    private static final ClassLoader SEES_BRIDGE = HookTransformerTest.class.getClassLoader();

    private final List<String> warnings = new ArrayList<>();

    @Test
    void aClassFromAFutureJavaIsHookedAndKeepsItsVersion() throws IOException {
        byte[] future =
                ByteBuffer.wrap(classFile(CHANNEL)).putShort(6, (short) 200).array();

        byte[] woven = transform(SEES_BRIDGE, CHANNEL, future);

        assertThat(new String(woven, ISO_8859_1)).contains("dev/irqledger/agent/bridge/Bridge");
        assertThat(ByteBuffer.wrap(woven).getShort(6)).isEqualTo((short) 200);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aClassThatHasChangedShapeIsLeftAloneWithAWarning() throws IOException {
        assertThat(transform(SEES_BRIDGE, CHANNEL, classFile("java/lang/Object")))
                .isNull();
        assertThat(warnings).singleElement().asString().contains("cannot hook", "receiveIntoNativeBuffer");
    }

    @Test
    void soIsOneWhoseLoaderCannotSeeTheBridge() throws IOException {
        assertThat(transform(ClassLoader.getPlatformClassLoader(), CHANNEL, classFile(CHANNEL)))
                .isNull();
        assertThat(warnings).singleElement().asString().contains("does not delegate");
    }

    private byte[] transform(ClassLoader loader, String name, byte[] classFile) {
        return new HookTransformer(null, warnings::add).transform(loader, name, null, null, classFile);
    }

    private static byte[] classFile(String name) throws IOException {
        try (InputStream in = ClassLoader.getSystemResourceAsStream(name + ".class")) {
            return in.readAllBytes();
        }
    }
}
